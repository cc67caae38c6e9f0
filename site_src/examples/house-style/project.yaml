title: Where Europe's CO₂ comes from
description: Russia has about the output of Germany, and more than twice its emissions.
source: United Nations, DESA, Population Division (2024); Gapminder; Bokeh sample data
notes: Output is at purchasing power parity, for about 2015. Population is for 2020.

map:
  builtin: europe
  exclude: [AND, FRO, GGY, GIB, IMN, JEY, LIE, MCO, SMR, VAT]

datasets:
  - id: output
    title: Output
    unit: $
    multiplier: 1e6
    file: ../data/world-measures.csv
    key: iso_a3
    value: gdp_ppp_musd
  - id: emissions
    title: CO₂ emissions, 2010
    unit: tonnes
    multiplier: 1000
    file: ../data/world-measures.csv
    key: iso_a3
    value: co2_2010_kt
  - id: people
    title: Population
    draw: false
    file: ../data/world-measures.csv
    key: iso_a3
    value: population_2020

open: emissions
colour:
  of: emissions
  to: people
  title: Tonnes of CO₂ per person
  format: ",.1~f"
  breaks: [4, 6, 8, 10]
  palette: ["#e9d8b8", "#e0b37c", "#cf8350", "#a34f35", "#62291f"]

theme:
  font: Karla-Regular.otf, Karla-Bold.otf
  background: "#fbf5ea"
  text: "#2e2620"
  accent: "#8a3b27"
words: {no_colour: Emissions unknown}
preview: true
