"""What a table is taken to be, and what is said where it is nothing that can be used."""

import pytest

from tests.optimizer.files.saving import demand_of, faults, imported, prices_of, taken


@pytest.mark.parametrize(
    "text",
    [
        "Supplier,Item,Price\nAcme,nut,2\nAcme,nut,2\nAcme,bolt,3\n",
        "No.,Vendor No.,Unit Cost,Unit Price,W1,W2,Quantity on Hand\nnut,Acme,2,0,5,6,11\nbolt,Acme,3,0,1,0,1\n",
        "Item,Supplier,Quantity,Price,Reorder level\nnut,Acme,70,2,10\nbolt,Acme,15,3,10\n",
    ],
)
def test_a_list_with_a_repeated_row_or_with_stock_gives_no_demand(text):
    intake = imported(text)
    assert intake.kind == "prices" and prices_of(intake) == {("Acme", "nut"): 2, ("Acme", "bolt"): 3}


def test_rows_that_could_be_several_things_are_asked_about_with_a_sample():
    text = "Vendor,Item,Quantity,Price\nAcme,nut,10,2\nBorg,nut,50,3\n"
    (question,) = faults(imported, text)
    assert "Row 2 has Acme, nut, 10, 2" in question.message
    assert {kind: demand_of(imported(text, kind=kind))["nut"] for _, kind in question.answers} == {
        "purchases": 60,
        "bids": 50,
        "prices": 100,
    }


def test_sheets_that_disagree_are_asked_about():
    files = {
        f"{name}.csv": f"Item,Qty,Acme price,Borg price\nDig,9,{price},5\n" for name, price in (("a", 4), ("b", 6))
    }
    assert "which sheet holds the prices?" in faults(taken, files)[0].message
    assert prices_of(taken(files, sheet=("b.csv",)))["Acme", "Dig"] == 6


def test_a_parts_list_called_bom_is_a_list_of_what_to_buy():
    intake = imported("Item,Qty,Cost/ea,Total\nFan,2,1.5,3\nLED,4,0.25,1\nCase,1,,\n", "BOM.csv")
    assert demand_of(intake) == {"Fan": 2, "LED": 4}
    assert "The cost leaves out 1 item with no price: “Case”." in intake.checks


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("PO,Date,Vendor,Description,Amount\n1,2026-01-13,Acme,Payroll,900\n", "money (“Amount”) but no quantities"),
        ("Supplier,Price,Quality,Service\nAcme,7,8,6\nBorg,9,6,8\n", "look like ratings"),
        (",,Acme,,Borg,\nItem,Qty,Price,Total,Price,Total\nDig,9,0,0,0,0\n", "none of its rows has a figure"),
        ("Order Date,Customer,Product,Quantity,Profit\n2026-01-13,Kim,Chair,2,41.9\n", "it gives no prices"),
        (
            "Invoice No,Vendor,Item,Qty,Amount\n1,A,nut,10,85\n1,A,bolt,5,85\n2,B,nut,20,64\n2,B,cog,40,64\n",
            "“Amount” is the total of a whole order",
        ),
    ],
)
def test_a_refusal_is_one_line_in_the_files_own_words(text, cause):
    (fault,) = faults(imported, text)
    assert cause in fault.message


def test_freight_duty_and_rebates_count_only_when_asked_for(solver):
    text = (
        "Supplier,Item,Qty,Price,Freight per unit,Duty %,Rebate %\nAcme,nut,100,2,0.5,0,2\nBorg,nut,100,2.1,0.1,5,0\n"
    )
    offered = [value for _, option, value in imported(text).alternatives if option == "count"]
    counts = ((), ("Freight per unit",), tuple(offered))
    costs = [solver.solve(imported(text, count=count).problem).criteria["cost"] for count in counts]
    assert len(offered) == 3 and costs == pytest.approx([200, 220, 230.5])


@pytest.mark.parametrize(
    ("title", "files", "hints"),
    [
        ("Bids at 1 GBP = 1.17 EUR\n", {}, {}),
        ("", {"fx.csv": "Currency,Rate to EUR\nGBP,1.17\n"}, {}),
        ("", {}, {"rate": {"GBP": 1.17}}),
    ],
)
def test_a_rate_comes_from_a_title_a_table_or_the_user(title, files, hints):
    bids = "Supplier,Item,Qty,Price,Currency\nAcme,nut,9,2,EUR\nCog,nut,9,3,EUR\nBorg,nut,9,2,GBP\n"
    assert "How many EUR is 1 GBP?" in faults(imported, bids)[0].message
    problem = taken({"bids.csv": title + bids, **files}, **hints).problem
    assert problem.settings.currency == "€" and [(row.currency, row.rate) for row in problem.rates] == [("GBP", 1.17)]


def test_a_store_in_a_table_of_sales_is_not_taken_for_a_supplier():
    sales = "Order ID,Store,Product,Quantity,Unit Price,Profit\n1,North,Cola,30,1.5,4\n2,South,Cola,20,1.6,3\n"
    assert "no column names a supplier" in faults(imported, sales)[0].message


def test_a_bare_cost_that_no_total_checks_is_said_to_be_an_assumption():
    text = "Part,Quantity,Cost\nScrew,100,8\nMotor,4,60\n"
    assert "I take “Cost” as for one unit, which makes 1,040 in all" in " ".join(imported(text).checks)
    assert [*prices_of(imported(text, go_by="totals")).values()] == [0.08, 15]


def test_an_option_that_names_nothing_in_the_file_is_pointed_out():
    said = " ".join(imported("Supplier,Item,Price\nAcme,nut,2\n", count=("Fraight",), sheet=("Bids",)).checks)
    assert "to count under “Fraight”" in said and "No sheet is called “Bids”" in said


def test_undated_rows_that_mostly_fall_with_the_quantity_are_no_purchases_unasked():
    prices = ((100, 9.5), (300, 6.1), (600, 6.0), (900, 5.8), (1200, 5.9), (2000, 5.5))
    text = "Vendor,Item,Quantity,Price\n" + "".join(f"Acme,nut,{units},{price}\n" for units, price in prices)
    assert {kind for _, kind in faults(imported, text)[0].answers} == {"purchases", "breaks"}
    assert prices_of(imported(text, "scales.csv"))["Acme", "nut", 600] == 6


def test_many_second_prices_stop_the_import():
    rows = "".join(f"Acme,part {k},{k + price}\n" for k in range(5) for price in (1, 2))
    assert "5 rows with a second, no lower price" in faults(imported, f"Supplier,Item,Price\n{rows}")[0].message


def test_a_part_that_a_list_has_twice_is_wanted_twice_and_links_name_its_shop():
    rows = ["Fan,2,1.5,https://www.cog.example/1"] * 2 + [
        "LED,4,0.25,https://dee.example/2",
        "Lid,1,9,https://dee.example",
    ]
    intake = imported("\n".join(["Part,Qty,Unit price,Link", *rows]))
    assert demand_of(intake)["Fan"] == 4 and set(intake.problem.supplier) == {"cog.example", "dee.example"}


def test_prices_alone_are_refused_in_the_files_own_name_where_no_demand_is_stood_in():
    (fault,) = faults(taken, {"list.csv": "Supplier,Item,Price\nAcme,nut,2\n"})
    assert fault.file == "list.csv" and "prices but no quantities" in fault.message


def test_a_quantity_beside_a_column_of_stock_is_wanted():
    assert demand_of(imported("Item,Quantity,Unit price,On hand\nFan,2,1.5,no\nLED,4,0.25,yes\n")) == {
        "Fan": 2,
        "LED": 4,
    }
