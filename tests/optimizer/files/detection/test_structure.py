"""Tables whose headings are not known ones, read by how their cells relate."""

import pytest

from tests.optimizer.files.saving import BIDS, NEEDS, bids_across, bids_down, demand_of, imported, prices_of, taken

NAMES = "Alder,Birch,Cedar"


@pytest.mark.parametrize(
    "header",
    [
        "Course,Delegates,Training firm,Fee per delegate",
        "Route,Trips a year,Operator,Rate per trip",
        "Grade,Est. hours,Consultancy,Day rate",
        "Room type,Room nights,Hotel,Nightly rate",
        "What,How many,Who,How much each",
        "Material,Requirement (MT),Trader,CIF USD/MT",
        "Omschrijving,Jaarvolume,Bedrijf,Stukprijs",
    ],
)
def test_suppliers_items_prices_and_quantities_are_told_apart_by_their_cells(header):
    intake = imported(bids_down(header))
    assert prices_of(intake) == BIDS and demand_of(intake) == NEEDS
    assert "Going by the cells" in " ".join(intake.checks)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (f"Meal,Covers,{NAMES}", "{item},{units},{a},{b},{c}"),
        (f"{NAMES},Metres,Cable", "{a},{b},{c},{units},{item}"),
        (f"Item,Qty,Shelf life,{NAMES}", "{item},{units},{odd},{a},{b},{c}"),
        (f"Item,Q1,Q2,{NAMES}", "{item},{half},{half},{a},{b},{c}"),
        (f"Item,Qty,{NAMES}", "{item},{units},{a}*,{b} (own brand),{c}"),
        (
            "Item,Qty,Alder rate,Alder transit,Birch rate,Birch transit,Cedar rate,Cedar transit",
            "{item},{units},{a},2,{b},3,{c},4",
        ),
        ("Item,Qty,Alder R1,Alder R2,Birch R1,Birch R2,Cedar R1,Cedar R2", "{item},{units},{was},{a},{b},,{was},{c}"),
    ],
)
def test_only_the_columns_that_move_together_are_bidders(header, row):
    intake = imported(bids_across(header, row))
    assert prices_of(intake) == BIDS and demand_of(intake) == NEEDS


@pytest.mark.parametrize(
    "text",
    [
        bids_across(f"Item,Qty,Current supplier,Paying now,{NAMES}", "{item},{units},Birch,{was},{a},{b},{c}"),
        bids_down("Item,Incumbent vendor,Last PO price,Qty,Company,Quote", "{item},Birch,{was},{units},{name},{price}"),
        bids_down(
            "Item,Current supplier,Qty,Last year spend,Supplier,Price", "{item},Birch,{units},{spend},{name},{price}"
        ),
    ],
)
def test_todays_supplier_and_price_are_no_bid(text):
    intake = imported(text)
    assert prices_of(intake) == BIDS
    assert [need.baseline_cost for need in intake.problem.demand] == pytest.approx([4.4, 12.5, 34, 0.9])
    assert {value for row in intake.problem.catalogue for _, value in row.attributes} == {"Birch"}


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Item,Qty,Supplier,Initial quote,BAFO", "{item},{units},{name},{was},{price}"),
        ("Item,Qty,Supplier,List price,Discount %", "{item},{units},{name},{double},50"),
        ("Item,Qty,Supplier,£/000", "{item},{units},{name},{thousand}"),
        ("Item,Annual tonnes,Supplier,Price per kg", "{item},{tonnes},{name},{price}"),
    ],
)
def test_rounds_discounts_and_units_come_to_the_price_that_is_paid(header, row):
    intake = imported(bids_down(header, row))
    assert prices_of(intake) == pytest.approx(BIDS) and demand_of(intake) == NEEDS


def test_each_sheet_holds_one_suppliers_prices():
    files = {
        f"{name}.csv": bids_across("Test,Brand,Samples,Fee", f"{{item}},Own,{{units}},{{{price}}}")
        for name, price in zip(NAMES.split(","), "abc", strict=True)
    }
    intake = taken(files)
    assert prices_of(intake) == BIDS and demand_of(intake) == NEEDS


def test_sites_quantities_beside_the_bidders_are_all_counted():
    text = bids_across(f"Item,Leeds qty,York qty,{NAMES}", "{item},{half},{half},{a},{b},{c}")
    assert {(need.item, need.customer): need.quantity for need in imported(text).problem.demand} == {
        (item, site): units / 2 for item, units in NEEDS.items() for site in ("Leeds", "York")
    }


def test_a_row_of_quantities_under_the_suppliers_is_the_demand():
    intake = imported("Supplier,Gloves,Masks\nAlder,4.2,12.4\nBirch,4.5,11.8\nAnnual quantity,1200,300\n")
    assert demand_of(intake) == {"Gloves": 1200, "Masks": 300} and set(intake.problem.supplier) == {"Alder", "Birch"}


def test_a_table_beside_another_keeps_its_own_rows():
    intake = imported(
        "Item,Alder price,Birch price,,Item,Qty\nGloves,4.2,4.5,,Masks,300\nMasks,12.4,11.8,,Gloves,1200\n"
    )
    assert demand_of(intake) == {"Gloves": 1200, "Masks": 300} and prices_of(intake)["Alder", "Gloves"] == 4.2


@pytest.mark.parametrize("header", ["Site,Contractor,Annual price", "Work package,Subcontractor,Tender sum"])
def test_a_lump_sum_is_wanted_once(header):
    intake = imported(bids_down(header, "{item},{name},{thousand}"))
    assert demand_of(intake) == dict.fromkeys(NEEDS, 1) and len(intake.problem.offers) == 12


def test_rows_under_the_bids_describe_the_bidders(solver):
    text = (
        bids_across(f"Item,Qty,{NAMES}", "{item},{units},{a},{b},{c}") + "\nGrade,,A,A,B\nDelivery charge,,0,90,400\n"
    )
    assert dict(imported(text).problem.supplier["Cedar"].attributes) == {"Grade": "B", "Delivery charge": 400}
    assert solver.solve(imported(text, count=("Delivery charge",)).problem).fixed_cost == 90


def test_todays_prices_on_the_sheet_of_needs_are_no_bids():
    needs = bids_across("Part,EAU,Current supplier,Current price", "{item},{units},Birch,{was}")
    intake = taken({"parts.csv": needs, "quotes.csv": bids_down("Part,Supplier,Price", "{item},{name},{price}")})
    assert prices_of(intake) == BIDS and intake.problem.demand[0].baseline_cost == 4.4


def test_a_column_of_currency_codes_counts_whatever_heads_it():
    text = "Vendor,Item,Qty,Price,Paid in\nAlder,nut,9,2,EUR\nBirch,nut,9,2,GBP\n"
    assert {offer.currency for offer in imported(text, rate={"GBP": 1.2}).problem.offers} == {None, "GBP"}


def test_a_transport_table_is_found_among_its_workings(solver):
    text = (
        "Shipping model\n\n,Unit costs,To\n,,North,South,West\nFrom,Mill,4,6,9\n,Works,5,3,7\n\n"
        ",Shipments\n,,North,South,West,Total shipped,,Capacity\nFrom,Mill,30,0,10,40,<=,60\n,Works,0,25,10,35,<=,35\n"
        ",Total received,30,25,20\n,,>=,>=,>=\n,Demand,30,25,20\n"
    )
    assert solver.solve(imported(text).problem).criteria["cost"] == pytest.approx(120 + 75 + 90 + 70)


@pytest.mark.parametrize(
    "text",
    [
        bids_across("Item,Qty,Alder (incumbent),Birch,Cedar", "{item},{units},{a},{b},{c}"),
        bids_across("Item,Qty,Alder rate,Birch rate,Cedar rate", "{item},{units},{a},{b},{c}"),
        bids_down("Lane,Annual loads,Carrier,Linehaul"),
        bids_down("Item,Units,Reseller,List,Net", "{item},{units},{name},{spend},{price}"),
        bids_down("Item,Qty,Vendor,Price inc VAT,Price ex VAT", "{item},{units},{name},{double},{price}"),
        bids_down("Product,Seats,Vendor,Per seat,Implementation fee", "{item},{units},{name},{price},900"),
    ],
)
def test_no_bid_is_lost_or_taken_from_another_column(text):
    assert prices_of(imported(text)) == BIDS


@pytest.mark.parametrize("names", ["A,B,C,D", "Global Freight,Rapid Delivery,Quality First,Max Tools"])
def test_a_suppliers_name_may_sound_like_a_heading(names):
    problem = imported(f"Item,Qty,{names}\nnut,90,2.1,2.2,2.3,2.0\nbolt,40,7.5,7.1,7.9,7.7\n").problem
    assert list(problem.supplier) == names.split(",")


def test_a_column_that_parts_an_items_quantities_names_the_sites():
    text = "Campus,Service,Visits,Provider,Price\n" + "".join(
        f"{site},{item},{units * size},{name},{price}\n"
        for site, size in (("Leeds", 1), ("York", 2))
        for (name, item), price in BIDS.items()
        for units in [NEEDS[item]]
    )
    needs = {(need.customer, need.item): need.quantity for need in imported(text).problem.demand}
    assert len(needs) == 8 and needs["York", "Gloves"] == 2400


@pytest.mark.parametrize(
    "header",
    [
        "Tanggal,Pemasok,Nama Barang,Jumlah,Harga,Total",
        "Date,Farm,Produce,Weight (kg),Rate/kg,Amount",
        "Week ending,Agency,Grade,Hours worked,Charge rate,Cost",
        "Ordered Date,Supplier,Part,sum(PO Quantity),Figure,sum(PO Spend)",
    ],
)
def test_past_orders_are_read_under_unknown_headings(header):
    lines = [(name, item, 3 + 7 * k % 11, price) for k, ((name, item), price) in enumerate([*BIDS.items()] * 2)]
    rows = (f"2026-{1 + k // 2:02}-15,{s} Ltd,{i},{n},{p},{n * p:.2f}" for k, (s, i, n, p) in enumerate(lines))
    intake = imported("\n".join([header, *rows]))
    assert prices_of(intake) == pytest.approx({(f"{name} Ltd", item): price for (name, item), price in BIDS.items()})
    assert demand_of(intake) == {item: sum(line[2] for line in lines if line[1] == item) for item in NEEDS}


def test_a_short_list_goes_by_its_names_and_a_later_file_may_use_its_codes():
    quotes = "Art. no,Fabric,Mill,Price\nF101,Jersey,Alder,4.9\nF101,Jersey,Birch,4.6\nF202,Flannel,Alder,6.9\n"
    intake = taken(
        {"quotes.csv": quotes, "plan.csv": "Art. no,Fabric,Metres required\nF101,Jersey,900\nF202,Flannel,60\n"}
    )
    assert demand_of(intake) == {"Jersey": 900, "Flannel": 60}
    later = taken({"new.csv": "Art. no,Mill,Price\nF202,Alder,6.5\n"}, intake.problem)
    assert prices_of(later)["Alder", "Flannel"] == 6.5


def test_items_keep_the_unit_that_they_are_counted_in():
    problem = imported(bids_down("Malt,Annual kg,Supplier,Price")).problem
    assert {dict(row.attributes)["unit"] for row in problem.catalogue} == {"kg"}
