import json
from dataclasses import replace
from pathlib import Path

import hpccm_core
from hpccm_core.formats.reading import read_document
from hpccm_core.formats.writing import write_document


def test_json_is_the_layout_of_the_api(cli):
    graph = hpccm_core.read_graph("rhombus.txt")
    for kind in ("stack", "queue"):
        told = json.loads(cli(f"pages rhombus.txt --json --kind {kind}").out)
        assert told == hpccm_core.fewest_pages(graph, kind).to_dict()


def test_a_cycle_needs_undirected(cli):
    status, out, err = cli("pages cycle.txt rhombus.txt")
    assert status == 1 and "cycle a → b → c → a" in err and "rhombus.txt: 2 stacks · optimal" in out
    assert "1 stack · optimal (undirected)" in cli("pages cycle.txt --undirected").out


def test_constraints_from_a_file(cli):
    def run(constraints):
        Path("c.json").write_text(json.dumps(constraints))
        return cli("pages rhombus.txt --constraints c.json")

    out = run([{"before": ["a", "b"]}, {"page": [["s", "t"], 3]}]).out
    assert "4 stacks · optimal" in out and "order: s, a, b, t" in out and "page 3: s → t" in out
    status, _, err = run([{"before": ["a", "b"]}, {"next": ["s", "t"]}])
    assert status == 1 and "this constraint cannot hold: s directly before t" in err
    status, _, err = run([{"before": ["a", "z"]}])
    assert status == 2 and "rhombus.txt: the constraint “a before z”: there is no vertex 'z'" in err
    status, _, err = run([{"before": "a"}])
    assert status == 2 and "c.json: constraint 1" in err


def test_a_project_that_asks_for_queues(cli):
    document = read_document("rhombus.txt").document
    document.settings = replace(document.settings, pages="queue")
    write_document(document, "q.hpccm")
    assert "1 queue" in cli("pages q.hpccm").out and "2 stacks" in cli("pages q.hpccm --kind stack").out
    assert "1 crossing" in cli("solve q.hpccm").out
    assert (
        cli("convert q.hpccm -o copy.hpccm").status == cli("convert q.hpccm -o x.dot --extended").status == 0
    )
    assert read_document("copy.hpccm").document.settings.pages == "queue"
