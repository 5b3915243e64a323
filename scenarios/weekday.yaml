# A made-up day of users in a business district between two suburbs, from a table of hourly counts.
# `cellbed sweep` sets re-planning against one plan for the worst loads.
version: 1
network: {layout: line, size: [3]}
spectrum: {carriers: 7, channels_per_carrier: 8}
traffic: {file: weekday.csv, peak: 30}
policy: {plan: trfa, min_carriers: 1}
sweep:
  policy.plan: [afa, trfa]
