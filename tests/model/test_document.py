import pickle

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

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
