problem:
  offers:
    - {supplier: Acme, item: bolt, unit_cost: 10}
    - {supplier: Boltco, item: bolt, unit_cost: 11}
    - {supplier: Crown, item: bolt, unit_cost: 30}
  demand: [{item: bolt, quantity: 100}]
  suppliers:
    - {supplier: Boltco, fixed_cost: 100, capacity: 80}
    - {supplier: Crown, fixed_cost: 500}
turns:
  - say: cost against resilience
    says:
      - The cheapest plan has 100 units short in the worst disruption. For $500 more, the safest has nothing short.
      - "B is the knee: 80% of the gain for 20% of the extra cost."
      - between $1,000 and $1,100, more money buys next to nothing. The next step brings in Boltco.
      - I let each of 3 suppliers fail in turn
    charts: [frontier]
    asked: {kind: take}
  - say: See a plan's orders
    asked: {kind: frontier_orders}
  - say: Orders of B
    says: ["Plan B comes to $1,100, with 20 units short", "as a reserve: Boltco", Acme out]
  - say: Change the rules
    asked: {kind: frontier_rules}
  - say: Anyone may step in
    says: [There is nothing to trade off, spare capacity of any supplier]
    charts: []
  - say: Change the rules
  - say: Only contracted suppliers step in
    charts: [frontier]
  - say: Take B
    says: [not its split of orders]
    selected: [Acme, Boltco]
    figures: {cost: 1100}
  - say: and on average?
    says: [33.3 units short in the average failure, I looked beyond the suppliers of the plan that you took]
