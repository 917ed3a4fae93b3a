label: Lift all the rules
slots: awards.terms.lift_rules
called: [rules]
echo: All rules are lifted. Capacities, discounts and charges stay.
sample:
  after: [{kind: exclude, supplier: VoltCell}]
  message: drop all the rules
  act: {}
examples:
  - drop all rules
  - remove all the constraints
  - lift every restriction
  - clear all my rules
  - forget all the rules
  - take off all constraints
  - get rid of every rule
  - no rules at all
  - switch all the rules off
  - scrap the constraints, all of them
  - ignore all rules and just go for the cheapest
  - run it unconstrained
  - delete all my restrictions
  - "[what if](supposes) we had no rules?"
  - "[what would it cost](supposes) without any constraints?"
  - "remove all rules"
  - "drop all my constraints"
  - "get rid of all the rules"
  - "take all the rules off"
  - "clear the rules"
  - "clear the constraints"
  - "wipe the rules"
  - "lift all the limits"
  - "remove every limit I set"
  - "no constraints please"
  - "no restrictions"
  - "go unconstrained"
  - "forget my rules, just lowest cost"
  - "drop the rules but keep the prices"
  - "keep the new prices and remove all the rules"
  - "scrap every rule we added"
  - "turn off all restrictions"
  - "cancel all the conditions"
  - "relax everything"
  - "take the handcuffs off, no rules"
  - "let it pick freely with no limits"
  - "none of the rules apply any more"
  - "all the constraints can go"
  - "reset the rules"
  - "[suppose](supposes) there were no restrictions at all"
  - "[what if](supposes) we dropped all the rules?"
  - "[how cheap could it be](supposes) with no rules?"
  - "[what is the cheapest we could get](supposes) with no restrictions?"
  - "[how low can it go](supposes) without any of my rules?"
  - "[what's the floor price if](supposes) we ignore every policy?"
  - "[what would the total be](supposes) with all rules off?"
  - "[if](supposes) we put all the constraints aside, [what's the lowest total](supposes)?"
  - "[what's the unconstrained cost](supposes)?"
  - "no rules, [how much](supposes)?"
  - "[best price possible if](supposes) nothing is restricted?"
  - "set aside all my rules"
  - "ignore all the policies"
