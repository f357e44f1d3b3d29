site_name: icefem
site_description: The ice load that a ship's side can take
strict: true
use_directory_urls: false # so that the site also opens from a folder

theme:
  name: material
  font: false # the reader's own, as the site fetches nothing from elsewhere
  icon:
    logo: material/ferry
  features: [navigation.sections, navigation.footer, content.code.copy]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: blue grey
      toggle: { icon: material/weather-night, name: Dark }
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: blue grey
      toggle: { icon: material/weather-sunny, name: Light }
extra_css: [site.css]

hooks: [validation/manual/hooks.py]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            extensions: [validation/manual/docstrings.py]
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            show_docstring_attributes: false
            docstring_section_style: list
            merge_init_into_class: true
            inherited_members: true
            separate_signature: true
            filters: ["!^_"]

markdown_extensions:
  - tables
  - toc:
      permalink: true
      toc_depth: 3
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } } # as GitHub does
  - pymdownx.highlight
  - pymdownx.superfences
  - pymdownx.escapeall
  - pymdownx.arithmatex: { generic: true }

validation:
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn

nav:
  - Overview: index.md
  - install.md
  - tutorial.md
  - Guides:
      - guide-thickness.md
      - guide-direct.md
      - guide-notebook.md
      - whole-ship.md
  - Notebooks:
      - side-as-drawn.md
      - ship-without-a-log.md
      - comparison-with-a-test.md
  - Describing a side:
      - case-file.md
      - structure.md
      - drawn-side.md
      - loads.md
      - own-models.md
  - Analyses:
      - commands.md
      - python.md
      - gauges.md
      - buckling.md
      - direct.md
      - limit-thickness.md
      - safe-speed.md
      - sizing.md
      - studies.md
      - decks.md
  - Class rules:
      - rules.md
      - machinery.md
      - rules-coverage.md
  - Reading the answer:
      - reports.md
      - results.md
      - limits.md
  - Evidence:
      - theory.md
      - experiments.md
      - validation.md
      - verification.md
      - speed.md
      - findings.md
      - bibliography.md
  - Reference:
      - reference-keys.md
      - reference-commands.md
      - reference-results.md
      - reference-python.md
      - reference-checklist.md
      - reference-formats.md
  - architecture.md
