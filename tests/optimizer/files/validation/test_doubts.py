"""A reading that the file does not bear out is shown, and one answer settles it."""

import pytest

from optimizer.files.detection.remembered import RememberedLayouts
from optimizer.files.intake import take_in
from optimizer.files.raw import Hints
from tests.optimizer.files.saving import (
    BIDS,
    NEEDS,
    bids_across,
    bids_down,
    demand_of,
    faults,
    imported,
    prices_of,
    taken,
)

UNSURE = bids_down("Item,Print run,Supplier,Price")


def test_no_quantity_is_assumed_while_a_column_could_hold_it():
    (question,) = faults(imported, UNSURE)
    assert "• Quantity: “Print run” (1200, 300)" in question.message and "--layout accept" in str(question)
    assert demand_of(imported(UNSURE, layout="accept")) == NEEDS
    assert imported(UNSURE, column={"demand": ""}).kind == "prices"


def test_a_column_on_another_sheet_could_hold_the_quantity():
    files = {
        "a.csv": bids_down("Item,Supplier,Price", "{item},{name},{price}"),
        "b.csv": bids_across("Item,Days", "{item},{units}"),
    }
    assert "“Days” (1200, 300)" in faults(taken, files, assume_demand=True)[0].message
    assert demand_of(taken(files, assume_demand=True, layout="accept")) == NEEDS


def test_a_table_with_no_headings_needs_one_yes():
    text = bids_down("", "{name},{item},{units},{price}").lstrip()
    (question,) = faults(imported, text)
    assert question.answers == (("yes", "accept"),)
    intake = imported(text, layout="accept")
    assert prices_of(intake) == BIDS and demand_of(intake) == NEEDS


@pytest.mark.parametrize("name", ["Total cost", "kg per box", "March 2026", "Unit price"])
def test_a_supplier_whose_name_is_no_name_is_asked_about(name):
    text = bids_down("Item,Qty,Supplier,Price").replace("Cedar", name)
    assert f"I take “{name}” for a supplier" in faults(imported, text)[0].message


def test_a_yes_to_the_columns_is_remembered_but_prices_of_another_magnitude_are_asked_about_each_time(tmp_path):
    def read(text, **hints):
        return take_in([("bids.csv", text.encode())], Hints(**hints), None, True, RememberedLayouts(tmp_path))

    read(UNSURE, layout="accept")
    assert demand_of(read(UNSURE.replace("1200", "1500")))["Gloves"] == 1500
    in_pence = bids_down("Item,Print run,Supplier,Price").splitlines()
    in_pence = [line.replace(".", "") + "0" if "Birch" in line else line for line in in_pence]
    assert "The prices of “Birch” are far above the others" in faults(read, "\n".join(in_pence))[0].message


def test_dated_rows_with_one_quantity_for_all_suppliers_may_be_quotes():
    text = bids_down("Date received,Item,Qty,Supplier,Price", "2026-11-13,{item},{units},{name},{price}")
    assert {kind for _, kind in faults(imported, text)[0].answers} == {"bids", "purchases"}


def test_columns_that_never_overtake_each_other_may_be_grades():
    text = "Item,Qty,Basic,Deluxe\n" + "".join(f"part {k},5,{k}.5,{2 * k}.5\n" for k in range(3, 12))
    assert "though they may be grades" in faults(imported, text)[0].message


def test_a_list_that_would_lose_many_priced_lines_is_asked_about():
    rows = "".join(f"{f'part {k}' * bool(k % 3)},2,{k}.5\n" for k in range(1, 13))
    assert "I would leave out 4 rows with no item" in faults(imported, f"Item,Qty,Unit price\n{rows}")[0].message


def test_an_estimate_among_the_bidders_rows_is_no_bid():
    text = bids_down("Item,Qty,Supplier,Price") + "Gloves,1200,Eng Est,3.5\n"
    assert prices_of(imported(text)) == BIDS


def test_one_suppliers_prices_by_year_are_not_taken_for_rivals_unasked():
    text = bids_across("Item,Qty,2026 Alder price,2027 Alder price,2028 Alder price", "{item},{units},{a},{b},{c}")
    assert "one supplier's prices by year" in faults(imported, text)[0].message


def test_cheap_units_beside_monthly_bills_are_not_repriced_as_bills():
    bills = "".join(f"2026-0{month}-15,Acme,delivery,1,90000\n" for month in range(1, 6))
    history = imported(f"Order date,Vendor,Item,Qty,Price\n{bills}2026-06-15,Acme,delivery,5000,20\n").history
    assert sum(bought.spend for bought in history.purchases) == pytest.approx(550_000)


def test_a_block_with_no_name_can_be_left_out_as_the_question_offers():
    text = ",,Alder,Birch,\n" + bids_across("Item,Qty,Price,Price,Price", "{item},{units},{a},{b},{c}")
    assert ("“column 5” is no supplier", "column", "unused=column 5") in faults(imported, text)[0].others
    assert set(imported(text, unused=("column 5",)).problem.supplier) == {"Alder", "Birch"}
