import networkx as nx
import pytest

from hpccm_core import InputError, decompose, generate, solve, verify
from hpccm_core.generators import FAMILIES


def polygons(family, n, seed):
    return [element for element in decompose(generate(family, n, seed)) if not element.is_free]


@pytest.mark.parametrize("family", FAMILIES)
def test_every_size_is_a_triangulated_outerplanar_st_digraph(family):
    for n in range(1, 30):
        graph = generate(family, n, seed=n)
        assert (len(graph), len(graph.edges)) == (n, max(2 * n - 3, 0))
        assert nx.is_directed_acyclic_graph(graph)
        assert [v for v in graph if not graph.pred[v]] == ["s"]
        assert [v for v in graph if not graph.succ[v]] == ["t" if n > 1 else "s"]
        assert nx.is_planar(nx.Graph([*graph.edges, *(("apex", v) for v in graph)]))


@pytest.mark.parametrize("family", FAMILIES)
def test_the_seed_decides(family):
    first, again, other = (list(generate(family, 40, seed).edges) for seed in (1, 1, 2))
    assert first == again
    assert first != other or family == "fan"


@pytest.mark.parametrize("seed", range(10))
def test_families_have_the_shape_of_their_name(seed):
    assert [(p.source, p.sink) for p in polygons("polygon", 20, seed)] == [("s", "t")]
    assert [p.shares_edge for p in polygons("stacked", 30, seed)][:4] == [False, True, True, True]
    assert generate("fan", 20, seed).out_degree("s") == 19
    assert sum(degree == 2 for _, degree in generate("strip", 20, seed).degree) == 2


@pytest.mark.parametrize("family", FAMILIES)
def test_long_graphs_need_no_recursion(family):
    graph = generate(family, 4000)
    solution = solve(graph, "any")
    verify(graph, solution)
    assert solution.optimal


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("tree", 5), "family"),
        (("fan", 0), "vertices"),
        (("fan", 2.5), "vertices"),
        (("fan", 5, "x"), "seed"),
    ],
)
def test_wrong_arguments_are_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        generate(*arguments)
