data: germany-lear-forecasts
experts: [lear_56, lear_84, lear_1092, lear_1456]
test_days: 365
