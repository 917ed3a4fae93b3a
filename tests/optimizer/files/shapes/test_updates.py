"""Later files for a tender at hand, whose headings say little."""

import pytest

from tests.optimizer.files.saving import BIDS, bids_down, faults, imported, prices_of, taken


@pytest.fixture(scope="module")
def tender():
    return imported(bids_down("Item,Qty,Supplier,Price")).problem


@pytest.mark.parametrize(
    ("name", "header"), [("birch.csv", "Item,BAFO"), ("birch.csv", "Item,Fee"), ("r2.csv", "Item,Birch BAFO")]
)
def test_figures_near_the_prices_at_hand_are_new_prices(tender, name, header):
    intake = taken({name: f"{header}\nGowns,29\nWipes,0.7\n"}, tender, True)
    assert prices_of(intake) == BIDS | {("Birch", "Gowns"): 29, ("Birch", "Wipes"): 0.7}


def test_a_lone_column_under_a_new_name_is_proposed_as_a_bidder(tender):
    files = {"late.csv": "Item,Dogwood\nGowns,29\nWipes,0.7\n"}
    assert "I take “Dogwood” for a new supplier" in faults(taken, files, tender, True)[0].message
    assert prices_of(taken(files, tender, True, layout="accept"))["Dogwood", "Gowns"] == 29


@pytest.mark.parametrize(
    "text", ["Item,Last year price\nGowns,34\n", "Item,Current supplier,Current price\nGowns,Birch,34\n"]
)
def test_todays_prices_become_the_baseline_and_change_no_bid(tender, text):
    intake = taken({"today.csv": text}, tender, True)
    assert prices_of(intake) == BIDS
    assert [need.baseline_cost for need in intake.problem.demand] == [None, None, 34, None]


def test_the_most_that_each_supplier_can_do_is_its_capacity(tender):
    problem = taken({"limits.csv": "Provider,Max delegates\nBirch,4000\n"}, tender, True).problem
    assert problem.supplier["Birch"].capacity == 4000
