"""The check of a chapter's text, on a small page: what it lets pass, and what it does not."""

import pytest

from tests.book.text.prose import Prose, plain

PAGE = """HSA-EA does not fully recover until about p=0.012. It has the highest error rate in \
every family. On equi-partite graphs it is 0.36, where the paper has 0.12.
HEA succeeds in 100% of its runs, and Tabucol in 98%. BkDSat beats ModDSat.
Each point has 30 graphs, with 95% intervals. Removing the bounds helps. See DSJC1000.5."""


def faults(text):
    page = Prose(text)
    page.says(
        "does not fully recover until about p=0.012",
        "has the highest error rate in every family",
        "equi-partite graphs it is 0.36",
        "the paper has 0.12",
        "HEA succeeds in 100% of its runs, and Tabucol in 98%",
        "BkDSat beats ModDSat",
        "Each point has 30 graphs",
        "Removing the bounds helps",
    )
    return page.faults() or page.unnoticed_changes()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("fully recover", "recover fully"),
        ("does not fully recover until about", "never quite recovers below"),
        ("It has the highest error rate in every family", "In all families its errors are largest"),
        ("0.36, where the paper has 0.12", "0.36. The paper reports 0.12"),
        ("its runs, and Tabucol in", "the trials. Tabucol manages"),
        ("in 98%", "in 98 percent"),
        ("BkDSat beats ModDSat", "BkDSat is clearly better than ModDSat"),
        ("Each point has 30 graphs", "There are 30 graphs for each point"),
        ("Removing the bounds helps", "It **helps** to [remove](gap.ipynb) the bounds"),
    ],
)
def test_other_words_for_the_same_claim_pass(old, new):
    assert old in PAGE and faults(PAGE.replace(old, plain(new))) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0.12", "0.92"),
        ("0.36", "-0.36"),
        ("30 graphs", "130 graphs"),
        ("95%", "99%"),
        ("does not fully", "does fully"),
        ("highest", "lowest"),
        ("every family", "some families"),
        ("equi-partite", "flat"),
        ("0.36, where the paper has 0.12", "0.12, where the paper has 0.36"),
        ("100% of its runs, and Tabucol in 98%", "98% of its runs, and Tabucol in 100%"),
        ("BkDSat beats ModDSat", "ModDSat beats BkDSat"),
        ("BkDSat beats", "BkDSat doesn't beat"),
        ("bounds helps", "bounds hurts"),
        ("Removing the bounds helps.", ""),
    ],
)
def test_another_claim_fails(old, new):
    assert old in PAGE and faults(PAGE.replace(old, new))


@pytest.mark.parametrize("number", ["0.5", "7%", "-1.25", "0.36", ".37", "37 %", "37 percent"])
def test_a_new_decimal_needs_a_check_and_is_told_how(number):
    fault, advice = faults(f"{PAGE}\nNew. The optimizer reaches {number}. End.")
    assert fault.startswith("Nothing checks") and fault.endswith(f"The optimizer reaches {number}.")
    assert "page.says" in advice and "exceptions.py" in advice


def test_every_fault_names_its_sentence_and_the_right_value():
    page = Prose("Start. It fails in 141 runs. HEA is the best. End.")
    page.says("fails in 41 runs")
    with page.claims("the best"):
        assert min(["SAW-EA", "Tabucol"]) == "HEA"
    refuted, missing = page.faults()
    assert refuted.startswith("The text says: HEA is the best.\nThe runs give: assert 'SAW-EA'")
    assert missing == "The text says: It fails in 141 runs.\nIts check has: fails in 41 runs"


def test_a_phrase_that_fits_two_sentences_checks_neither():
    page = Prose("Each point has 30 graphs. It colors 12 of 30 graphs.")
    page.says("30 graphs")
    assert page.faults() == [] and len(page.unnoticed_changes()) == 2
