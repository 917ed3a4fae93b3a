"""The stock exports of purchasing systems. Each holds the same two orders, among columns that could mislead."""

import pytest

from tests.optimizer.files.saving import demand_of, faults, imported, prices_of

EXPORTS = {
    "SAP list": "24.03.2026 Dynamic List Display\n----------\n"
    "|Purch.Doc.|Item|Doc. Date|Supplier/Supplying Plant|Material|Plnt|Quantity|OUn|Net Price|Crcy|Per|D|\n--------\n"
    "|4501|10|13.01.2026|Acme|nut|1000|1.000|PC|25,00|EUR|100| |\n"
    "|4502|10|14.02.2026|Borg|nut|1000|2.000|PC|22,00|EUR|100| |\n"
    "|4503|10|15.02.2026|Borg|nut|1000|  100|PC| 1,10|EUR|  1|L|\n----------\n",
    "SAP German": "Einkaufsbeleg;Belegdatum;Lieferant/Lieferwerk;Material;Bestellmenge;Nettopreis;Preiseinheit;"
    "noch zu liefern (Menge)\n1;13.01.2026;Acme;nut;1.000;25,00;100;0\n2;14.02.2026;Borg;nut;2.000;22,00;100;500\n",
    "SAP Spanish": "Documento compras;Fecha documento;Proveedor/Centro suministrador;Material;Cantidad de pedido;"
    "Precio neto;Cantidad base\n1;13.01.2026;Acme;nut;1000;25,00;100\n2;14.02.2026;Borg;nut;2000;22,00;100\n",
    "SAP French": "Document achat;Date du document;Fournisseur;Article;Quantité de commande;Prix net;Base de prix\n"
    "1;13.01.2026;Acme;nut;1000;25,00;100\n2;14.02.2026;Borg;nut;2000;22,00;100\n",
    "NetSuite": "Internal ID,Date,Type,Document Number,Name,Item,Quantity,Item Rate,Amount,Status\n"
    "11,1/13/2026,Purchase Order,PO1,Acme,,,,-250,Fully Billed\n"
    "11,1/13/2026,Purchase Order,PO1,Acme,nut,1000,0.25,250,Fully Billed\n"
    "12,2/14/2026,Purchase Order,PO2,Borg,nut,2000,0.22,440,Pending Receipt\n",
    "Oracle": "PO_NUMBER,CREATION_DATE,VENDOR_NAME,ITEM_DESCRIPTION,QUANTITY,UNIT_PRICE,CURRENCY_CODE,RATE,"
    "CANCEL_FLAG\n1,13-JAN-26,Acme,nut,1000,0.25,USD,1,N\n2,14-FEB-26,Borg,nut,2000,0.2,EUR,1.1,N\n"
    "3,15-FEB-26,Borg,nut,900,0.2,EUR,1.1,Y\n",
    "Odoo": "Order Reference,Vendor,Confirmation Date,Total,Status,Order Lines/Product,Order Lines/Quantity,"
    "Order Lines/Unit Price\nP1,Acme,2026-01-13 10:00:00,287.5,Purchase Order,nut,400,0.25\n,,,,,nut,600,0.25\n"
    "P2,Borg,2026-02-14 10:00:00,506,Purchase Order,nut,2000,0.22\nP3,Borg,,115,RFQ,nut,100,1\n",
    "Dynamics": "PURCHID,VENDACCOUNT,ITEMID,PURCHQTY,PURCHUNIT,PURCHPRICE,PRICEUNIT,LINEAMOUNT,DELIVERYDATE\n"
    "12,Acme,nut,1000,ea,25,100,250,2026-01-13\n13,Borg,nut,2000,ea,0.22,1,440,2026-02-14\n",
    "a discount": "Data ordine;Fornitore;Descrizione;Q.tà;Prezzo unitario;Sconto %;Importo\n"
    "13/01/2026;Acme;nut;1000;0,50;50;250,00\n14/02/2026;Borg;nut;2000;0,22;0;440,00\n",
    "list and paid": "Data da Compra,Fornecedor,Produto,Qtd,PrecoOriginal,TotalOriginal,PrecoPago,TotalPago\n"
    "2026-01-13,Acme,nut,1000,0.3,300,0.25,250\n2026-02-14,Borg,nut,2000,0.4,800,0.22,440\n",
    "vendors between the rows": "Purchases by Vendor Detail\n\n,Date,Num,Item,Qty,Cost Price,Amount\nAcme,,,,,,\n"
    ",01/13/2026,1,nut,1000,0.25,250\nTotal Acme,,,,1000,,250\nBorg,,,,,,\n,02/14/2026,3,nut,2000,0.22,440\n"
    "Total Borg,,,,2000,,440\nTOTAL,,,,3000,,690\n",
    "receipts in parts": "PO,Vendor,Item,Ordered Qty,Received Qty,Unit Price\n1,Acme,nut,1000,400,0.25\n"
    "1,Acme,nut,1000,600,0.25\n2,Borg,nut,2000,2000,0.22\n",
    "converted amounts": "PO,Vendor,Item,Qty,Price,Currency,Amount USD\n1,Acme,nut,1000,0.25,USD,250\n"
    "2,Borg,nut,2000,0.2,EUR,440\n",
    "German compounds": "Buchungsdatum;Lieferant;Artikel;Liefermenge;Bezugspreis;Verkaufspreis\n"
    "13.01.2026;Acme;nut;1000;0,25;0,5\n14.02.2026;Borg;nut;2000;0,22;0,5\n",
    "a reversal": "Date,Vendor,Item,Qty,Unit Price\n2026-01-12,Acme,nut,9000,0.25\n2026-01-12,Acme,nut,-9000,0.25\n"
    "2026-01-13,Acme,nut,1000,0.25\n2026-02-14,Borg,nut,2000,0.22\n",
}


@pytest.mark.parametrize("system", EXPORTS)
def test_an_export_is_read_with_no_option(system):
    intake = imported(EXPORTS[system])
    assert intake.kind == "orders" and demand_of(intake) == {"nut": 3000}
    assert prices_of(intake) == {("Acme", "nut"): 0.25, ("Borg", "nut"): 0.22}


def test_a_column_of_ones_and_hundreds_beside_the_price_is_asked_about():
    export = "Date,Vendor,Item,Qty,Price,Basis\n2026-01-13,Acme,nut,1000,25,100\n2026-02-14,Borg,nut,2000,0.22,1\n"
    assert "“Basis” has 100, 1" in faults(imported, export)[0].message
    assert prices_of(imported(export, column={"price_per": "Basis"}))["Acme", "nut"] == 0.25
    assert prices_of(imported(export, column={"price_per": ""}))["Acme", "nut (at about 25)"] == 25


def test_arithmetic_finds_the_figures_under_headings_that_are_not_known():
    export = (
        "Дата;Кто;Что;Сколько;Цена;Сумма\n13.01.2026;Альфа;Гайка;1000;0,25;250\n14.02.2026;Бета;Болт;20;1,22;24,4\n"
    )
    assert "• Price: “Цена” (0,25, 1,22)" in faults(imported, export)[0].message
    intake = imported(export, column={"supplier": "Кто", "item": "Что"})
    assert demand_of(intake) == {"Гайка": 1000, "Болт": 20} and prices_of(intake)["Бета", "Болт"] == 1.22


def test_a_first_row_of_data_is_no_header():
    rows = "Pear,1512,18.79\nLeek,4314,1.29\nKale,4976,17.57\n"
    assert "• Price: “column 3” (18.79, 1.29)" in faults(imported, rows)[0].message
    intake = imported(rows, "Farm.csv", column={"unit_cost": "column 3", "item": "column 1", "demand": ""})
    assert prices_of(intake) == {("Farm", "Pear"): 18.79, ("Farm", "Leek"): 1.29, ("Farm", "Kale"): 17.57}


def test_sizes_part_one_description_and_codes_that_hide_rivals_are_pointed_out():
    sized = "PO,Vendor,Description,Size,Qty,Price\n1,Acme,Gin,750mL,4,9\n2,Acme,Gin,1.75L,6,19\n"
    assert demand_of(imported(sized)) == {"Gin (750mL)": 4, "Gin (1.75L)": 6}
    rows = (
        "1,Acme,A-7701,Gasket,4,9",
        "2,Acme,A-7701,Gasket,5,9",
        "3,Borg,B-1204,Gasket,6,8",
        "4,Borg,B-1204,Gasket,1,8",
    )
    coded = imported("\n".join(["PO,Vendor,Item No.,Item Description,Qty,Price", *rows]))
    assert demand_of(coded) == {"A-7701": 9, "B-1204": 7} and coded.alternatives[0][2] == "item=Item Description"
