"""One small tender in each shape that buyers give it."""

import pytest

from tests.optimizer.files.saving import demand_of, imported, prices_of, taken

PRICES = {("Müller", "Dig"): 8.5, ("Borg", "Dig"): 9.1, ("Müller", "Fill"): 12, ("Borg", "Fill"): 11}
SHAPES = {
    "bare names": "Item,Qty,Müller,Borg,Lowest\nDig,1200,8.5,9.1,8.5\nFill,300,12,11,11\n",
    "names in the headings": "Désignation;Qté;Müller PU HT;Müller Total HT;Borg PU HT;Borg Total HT\n"
    "Dig;1200;8,5;10200;9,1;10920\nFill;300;12;3600;11;3300\nTOTAL HT;;;13800;;14220\n",
    "blocks": "Preisspiegel;;;;;;\n;;;Müller;;Borg;\nOZ;Kurztext;Menge;EP;GP;EP;GP\n01;Erdarbeiten;;;;;\n"
    "01.01;Dig;1.200,000;8,50;10.200,00;9,10;10.920,00\n01.02;Fill;300,000;12,00;3.600,00;11,00;3.300,00\n"
    ";Summe netto;;;13.800,00;;14.220,00\n;MwSt 19%;;;2.622,00;;2.701,80\n",
    "blocks headed unalike": ",,Müller,,Borg,,Engineer's estimate,\nDescription,Quantity,Rate,Sum,Bid,Total,Unit,Ext\n"
    "Dig,1200,8.5,10200,9.1,10920,10,12000\nFill,300,12,3600,11,3300,10,3000\n",
    "a price per 100": "Item,Annual Volume,Müller ($/100),Borg ($)\nDig,1200,850,9.1\nFill,300,1200,11\n",
    "a named price per 100": "Item,Qty,Müller price per 100,Borg price\nDig,1200,850,9.1\nFill,300,1200,11\n",
    "a basis in words": "Supplier,Item,Price,Price UOM,Demand\nMüller,Dig,850,per 100,1200\nBorg,Dig,9.1,each,1200\n"
    "Müller,Fill,12,EA,300\nBorg,Fill,11000,1000 pcs,300\n",
    "numbered suppliers": "Description,Quantity,Supplier 1,Unit Price 1,Supplier 2,Unit Price 2\n"
    "Dig,1200,Müller,8.5,Borg,9.1\nFill,300,Borg,11,Müller,12\n",
    "bids down, with each bid's total": "Let Date,Description,Quantity,Unit Price,Vendor,Bid Total\n"
    "2026-01-13,Dig,1200,8.5,Müller,13800\n2026-01-13,Fill,300,12,Müller,13800\n"
    "2026-01-13,Dig,1200,9.1,Borg,14220\n2026-01-13,Fill,300,11,Borg,14220\n",
    "months across": "Supplier,Item,Price,Jan,Feb,Mar\nMüller,Dig,8.5,400,400,400\nBorg,Dig,9.1,400,400,400\n"
    "Müller,Fill,12,100,0,200\nBorg,Fill,11,100,0,200\n",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_tender_is_the_same_in_every_shape(shape, encoding):
    intake = imported(SHAPES[shape].encode(encoding))
    assert (intake.kind, prices_of(intake), demand_of(intake)) == ("tables", PRICES, {"Dig": 1200, "Fill": 300})


@pytest.mark.parametrize(
    "text",
    [
        "Supplier,Item,Price,100+,500+\nAcme,nut,3,2.5,2\n",
        "Supplier,Item,500+,100+,Price\nAcme,nut,2,2.5,3\n",
        "Supplier,Item,up to 99,100-499,500+\nAcme,nut,3,2.5,2\n",
        "Supplier,Part,Qty Range,Unit Price\nAcme,nut,0-99,3\nAcme,nut,100-499,2.5\nAcme,nut,500+,2\n",
        "Supplier,Item,MOQ,Quantity,Cost\nAcme,nut,0,100,2.5\nAcme,nut,0,500,2\nAcme,nut,0,0,3\n",
        "id,partner_id,product_tmpl_id,min_qty,price\na1,Acme,nut,0,3\na2,Acme,nut,100,2.5\na3,Acme,nut,500,2\n",
    ],
)
def test_price_breaks_are_the_same_in_every_shape(text):
    assert prices_of(imported(text)) == {("Acme", "nut"): 3, ("Acme", "nut", 100): 2.5, ("Acme", "nut", 500): 2}


def test_lines_are_joined_to_their_headers_and_vendors():
    intake = taken(
        {
            "lines.csv": "PO Number,Item,Qty,Unit Price\n71,nut,40,2.5\n72,nut,60,2\n",
            "headers.csv": "PO Number,Vendor ID,Order Date\n71,V1,2026-01-13\n72,V2,2026-01-20\n",
            "vendors.csv": "Vendor ID,Name\nV1,Acme\nV2,Borg\n",
        }
    )
    assert prices_of(intake) == {("Acme", "nut"): 2.5, ("Borg", "nut"): 2} and demand_of(intake) == {"nut": 100}


def test_rivals_are_compared_in_one_unit():
    by_weight = imported(
        "Supplier,Item,Price,Unit\nAcme,Flour,0.9,kg\nCog,Flour,1,kg\nBorg,Flour,850,t\nDee,Flour,9,bag\n"
    )
    assert prices_of(by_weight) == {("Acme", "Flour"): 0.9, ("Cog", "Flour"): 1, ("Borg", "Flour"): 0.85}
    by_pack = imported("Vendor,Item,Pack Size,Price\nAcme,Flour,50,22.5\nBorg,Flour,25,12\n")
    assert prices_of(by_pack) == {("Acme", "Flour"): 0.45, ("Borg", "Flour"): 0.48}


@pytest.mark.parametrize(
    "text",
    [
        "Item,Demand Plant 1,Demand Plant 2,Acme price,Borg price\nnut,100,200,1.5,1.4\n",
        "Material,Vendor,Price,Plant 1,Plant 2\nnut,Acme,1.5,100,200\nnut,Borg,1.4,100,200\n",
    ],
)
def test_demand_by_site_stands_beside_the_prices(text):
    intake = imported(text)
    assert {(need.customer, need.quantity) for need in intake.problem.demand} == {("Plant 1", 100), ("Plant 2", 200)}
    assert prices_of(intake) == {("Acme", "nut"): 1.5, ("Borg", "nut"): 1.4}


LANES = (
    "Lane,Origin,Destination,{volume},Current rate,Swift,Hawk,Mule\n"
    "L1,Reno,Provo,420,2100,2110,2240,1990\nL2,Reno,Boise,150,1750,no bid,1650,1700\n"
)


def test_a_freight_tender_has_its_volumes_baseline_and_capacities_and_takes_a_round_by_lane_code():
    files = {"bids.csv": LANES.format(volume="Loads/yr"), "carriers.csv": "Carrier,Max loads/yr\nSwift,500\nHawk,90\n"}
    problem = taken(files).problem
    assert [(need.quantity, need.baseline_cost) for need in problem.demand] == [(420, 2100), (150, 1750)]
    assert {name: row.capacity for name, row in problem.supplier.items()} == {"Swift": 500, "Hawk": 90, "Mule": None}
    later = taken({"next.csv": "Lane,Swift,Hawk\nL1,1840,1900\nL2,1560,\n"}, problem, assume_demand=True)
    assert later.kind == "update" and prices_of(later)["Swift", "Reno to Boise"] == 1560


def test_a_column_unlike_the_bids_is_no_bidder():
    intake = imported(LANES.format(volume="Moves"))
    assert set(intake.problem.supplier) == {"Swift", "Hawk", "Mule"}
    assert [need.quantity for need in intake.problem.demand] == [420, 150]


def test_tabs_called_offers_and_demand_may_still_be_in_the_buyers_own_words():
    files = {
        "Demand.csv": "Material,Plant,Tonnes,2024 EUR/t\nSoda,Lyon,350,480\nSoda,Gdansk,120,470\n",
        "Offers.csv": "Supplier,Material,Plant,Price EUR/t,Freight EUR/t\n"
        "Acme,Soda,Lyon,454,40\nAcme,Soda,Gdansk,450,15\n",
    }
    intake = taken(files)
    needs = [(need.customer, need.quantity, need.baseline_cost) for need in intake.problem.demand]
    assert needs == [("Lyon", 350, 480), ("Gdansk", 120, 470)] and intake.alternatives[0][1:] == (
        "count",
        "Freight EUR/t",
    )
    assert [(offer.to, offer.unit_cost) for offer in intake.problem.offers] == [("Lyon", 454), ("Gdansk", 450)]


def test_bids_by_site_with_no_quantities_are_for_whole_sites():
    problem = imported("Site,2026 cost,Spick,Span\nBerlin,120,118,112\nParis,95,91,97\n", "tender.csv").problem
    assert [(n.item, n.quantity, n.baseline_cost) for n in problem.demand] == [("Berlin", 1, 120), ("Paris", 1, 95)]
    later = taken({"final.csv": "Site,Spick,Span\nBerlin,110,111\n"}, problem, assume_demand=True)
    assert later.kind == "update" and prices_of(later)["Spick", "Berlin"] == 110


@pytest.mark.parametrize(("heading", "units"), [("Annual kg", 420), ("Hours per year", 420), ("Annual spend", 100)])
def test_so_much_a_year_is_demand_unless_it_is_money_and_the_baseline_stays_either_way(heading, units):
    problem = imported(f"Product,{heading},Vendor,Price,LY price\nOil,420,Acme,5,6\nOil,420,Borg,4,6\n").problem
    assert [(need.quantity, need.baseline_cost) for need in problem.demand] == [(units, 6)]
