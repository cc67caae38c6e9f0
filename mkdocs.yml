site_name: rectreport
site_description: Comparative rectangular cartograms on one area-universal layout
docs_dir: site_src
theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: white
      toggle: {icon: material/brightness-7, name: Dark mode}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: black
      toggle: {icon: material/brightness-4, name: Light mode}
plugins:
  - search
  - rectreport: {locked: true}
  - mkdocstrings:
      handlers:
        python:
          options:
            filters: ["!^_"]
            heading_level: 3
            members_order: source
            show_bases: false
            show_root_heading: true
            show_source: false
markdown_extensions:
  - pymdownx.highlight
  - pymdownx.snippets: {base_path: [!relative $docs_dir], check_paths: true}
  - pymdownx.superfences
  - toc: {permalink: true}
validation:
  omitted_files: warn
  anchors: warn
nav:
  - Start:
      - index.md
      - tutorial.md
      - Gallery:
          - gallery/index.md
          - gallery/land-and-people.md
          - gallery/electoral-college.md
          - gallery/path-to-270.md
          - gallery/votes.md
          - gallery/vote-shares.md
          - gallery/swing.md
          - gallery/hexagons.md
          - gallery/world.md
          - gallery/europe.md
          - gallery/house-style.md
          - gallery/raisz.md
          - gallery/floor-plan.md
          - gallery/tree.md
          - gallery/perimeters.md
  - Guides:
      - tables.md
      - elections.md
      - tiles.md
      - maps.md
      - downloading.md
      - layouts.md
      - editing.md
      - figures.md
      - colour.md
      - styling.md
      - languages.md
      - report.md
      - stories.md
      - live.md
      - what-if.md
      - publishing.md
      - print.md
      - python.md
  - Reference:
      - commands.md
      - project-file.md
      - atlas.md
      - api.md
      - limits.md
      - glossary.md
  - How it works:
      - search.md
      - geometry.md
      - benchmarks.md
      - architecture.md
