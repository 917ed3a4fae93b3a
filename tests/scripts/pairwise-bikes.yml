problem: bikes
turns:
  - say: compare
    asked: {kind: prefer}
    says: [Units short, Days late, Lowest reputation]
    charts: [versus]
  - say: skip
    says: [You skipped this trade, Question 2.]
  - say: undo
    says: [Question 1.]
  - say: Take A
    says: [You took plan A, What I learned]
    figures: {cost: 2543050, unmet: 800, lateness: 0, lead_time: 35}
    asked: {kind: complaint}
  - say: undo
    figures: {cost: 2661750, unmet: 300}
