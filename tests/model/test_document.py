import pickle

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hpccm_core
from hpccm_core.edits import basic
from hpccm_core.model.arrays import stable_order
from hpccm_core.model.document import Vertex
from tests.support.user import RHOMBUS, document


@given(st.lists(st.integers(0, 2**45) | st.integers(0, 3)))
def test_the_radix_sort_is_a_stable_sort(keys):
    assert stable_order(np.array(keys, dtype=np.int64)).tolist() == sorted(
        range(len(keys)), key=keys.__getitem__
    )


def test_the_undo_of_a_change_holds_only_what_it_touched():
    large = document({str(i): (i, i) for i in range(5000)}, "")
    undo = large.apply(basic.move(large, {"7"}, (1, 1)))
    assert undo.vertices == {"7": Vertex("7", (7, 7))} and len(pickle.dumps(undo)) < 400


def test_undoing_a_deletion_restores_the_listing():
    rhombus = document(*RHOMBUS)
    rhombus.apply(rhombus.apply(basic.delete(rhombus, {"a"}, [])))
    assert list(rhombus.vertices) == list("sabt") and list(rhombus.edges) == list(document(*RHOMBUS).edges)


@pytest.mark.parametrize(("edges", "expected"), [(["sa"], {"as"}), (["sa", "as"], {"sa", "as"})])
def test_reversing_one_or_both_of_two_opposite_edges(edges, expected):
    pair = document(RHOMBUS[0], "sa as")
    pair.apply(basic.reverse_edges(pair, map(tuple, edges)))
    assert {"".join(edge) for edge in pair.edges} == expected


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


def test_a_graph_with_such_a_pos_is_written_without_positions(tmp_path):
    graph = nx.DiGraph(["ab"])
    nx.set_node_attributes(graph, {"a": "NOUN", "b": (0, 1)}, "pos")
    with pytest.warns(UserWarning, match="the drawing is ignored: the pos of vertex 'a'"):
        hpccm_core.write_graph(graph, tmp_path / "g.gml")
    written = hpccm_core.read_graph(tmp_path / "g.gml")
    assert list(written.edges) == [("a", "b")] and not nx.get_node_attributes(written, "pos")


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
