# Nothing here may change the plan, until the last question is answered.
problem: bikes
turns:
  - say: anyone up for lunch at 12?
    understood: []
    says: ["nothing has changed"]
    asked: {kind: complaint}
  - say: I want 150% confidence
    understood: []
    asked: {kind: confidence}
  - say: remove Bluepeak from the plan
    understood: []
  - say: I need at least five battery suppliers
    says: ["No plan is possible with that", "the last plan stands"]
    figures: {objective: 3227750}
  - say: cut VoltCell's price by 300
    says: ["below zero", "Nothing has changed"]
    figures: {objective: 3227750}
  - say: Amperia have raised their prices
    understood: []
    asked: {kind: cost, supplier: Amperia GmbH}
  - say: by 10%
    understood: [{kind: cost, supplier: Amperia GmbH, factor: 1.1}]
    says: ["from €248 to €272.80"]
    figures: {objective: 3264950}
