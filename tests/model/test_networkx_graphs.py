"""What the public functions make of a networkx graph, sound or not."""

import networkx as nx
import pytest

import hpccm_core


@pytest.mark.parametrize("position", [(float("nan"), 0), (1e300, 0), (1, 2, 3), "1,2", 5, (10**400, 0)])
def test_a_bad_position_names_its_vertex(position):
    graph = nx.DiGraph(["ab"])
    nx.set_node_attributes(graph, {"a": (0, 0), "b": position}, "pos")
    with pytest.raises(hpccm_core.InputError, match="pos of vertex 'b'"):
        hpccm_core.solve(graph, embedding="drawn")


@pytest.mark.parametrize("position", ["NOUN", (1, 2, 3), (float("nan"), 0)])
@pytest.mark.parametrize(
    ("call", "expected"),
    [
        (lambda graph: hpccm_core.solve(graph).path, ("a", "b")),
        (lambda graph: hpccm_core.hamiltonian_path(graph), ["a", "b"]),
        (lambda graph: hpccm_core.fewest_pages(graph).count, 1),
        (lambda graph: hpccm_core.check(graph)["upward_drawing"].holds, None),
        (lambda graph: hpccm_core.rhombi(graph), []),
        (lambda graph: len(hpccm_core.decompose(graph)), 2),
        (lambda graph: hpccm_core.check(hpccm_core.tidy(graph))["upward_drawing"].holds, True),
        (lambda graph: list(hpccm_core.fix(graph, "acyclic").edges), [("a", "b")]),
    ],
)
def test_a_pos_that_is_no_position_is_ignored_with_a_warning(position, call, expected):
    graph = nx.DiGraph(["ab"])
    nx.set_node_attributes(graph, position, "pos")
    with pytest.warns(UserWarning, match="the drawing is ignored: the pos of vertex 'a'") as warned:
        assert call(graph) == expected
    assert {warning.filename for warning in warned} == {__file__}


def test_a_graph_with_such_a_pos_is_not_written_without_its_drawing(tmp_path):
    graph = nx.DiGraph(["ab"])
    nx.set_node_attributes(graph, {"a": "NOUN", "b": (0, 1)}, "pos")
    with pytest.raises(hpccm_core.InputError, match="the pos of vertex 'a'"):
        hpccm_core.write_graph(graph, tmp_path / "g.gml")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "call",
    [
        lambda graph: hpccm_core.solve(graph.to_undirected()),
        lambda graph: hpccm_core.solve(nx.MultiDiGraph(graph)),
        lambda graph: hpccm_core.solve(graph, per_edge="two"),
        lambda graph: hpccm_core.solve(graph, embedding=None),
        lambda graph: hpccm_core.solve(graph, time_limit=float("nan")),
        lambda graph: hpccm_core.solve(graph, time_limit="5"),
        lambda graph: hpccm_core.solve(graph).with_order("ba"),
        lambda graph: hpccm_core.solve(graph).with_order("aa"),
        lambda graph: hpccm_core.fix(graph, "planar"),
        lambda graph: hpccm_core.read_graph(graph),
        lambda graph: hpccm_core.generate("strip", 0),
    ],
)
def test_bad_arguments_raise_the_package_error(call):
    with pytest.raises(hpccm_core.InputError):
        call(nx.DiGraph(["ab"]))


def test_fix_and_tidy_keep_the_callers_vertices_and_attributes():
    graph = nx.DiGraph([(1, (2,)), (1, 3), ((2,), 4), (3, 4)])
    graph.nodes[3]["colour"] = "red"
    mended = hpccm_core.tidy(hpccm_core.fix(graph, "triangulated"))
    assert all(hpccm_core.check(mended).values()) and list(mended) == list(graph)
    assert mended.nodes[3]["colour"] == "red" and len(graph.edges) == 4


@pytest.mark.filterwarnings("ignore:the drawing is ignored")
@pytest.mark.parametrize(
    ("positions", "bends"), [({"a": (0, 0), "b": (0, 50)}, "twice"), ({"a": (0, 0)}, [(0, -900)])]
)
def test_tidy_keeps_no_bends_of_a_drawing_that_it_ignored(positions, bends):
    graph = nx.DiGraph([("a", "b", {"bends": bends})])
    nx.set_node_attributes(graph, positions, "pos")
    assert hpccm_core.check(hpccm_core.tidy(graph), "drawn")["upward_drawing"].holds
    assert graph.edges["a", "b"] == {"bends": bends}
