import random
from collections import Counter

import pytest

from tests.formats.fuzzing import EXTENSIONS, mutant, outcome, samples


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_a_damaged_file_gives_a_sound_document_or_a_refusal(tmp_path, extension):
    chance, originals = random.Random(0), samples(extension)
    assert {outcome(original, extension, tmp_path) for original in originals} == {"read"}
    counts = Counter(outcome(mutant(originals, chance), extension, tmp_path) for _ in range(300))
    assert min(counts["read"], counts["refused"]) >= 10
