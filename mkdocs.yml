# The manual as a site: `pip install ".[docs]"`, then `mkdocs serve` or `mkdocs build --strict`.
site_name: Sunbench
site_description: Simulation, testing and rating of solar water heaters
use_directory_urls: false

# It adds the front page, the API reference and the linked examples.
# It also makes the navigation, from the README's table of the manual.
hooks: [docs/site_hooks.py]
exclude_docs: |
  site_hooks.py
  __pycache__/
watch: [README.md, examples]

theme:
  name: material
  font: false # the reader's own fonts, so that nothing is loaded from elsewhere
  features: [content.code.copy, navigation.footer, search.highlight]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: blue grey
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: blue grey
extra_css: [site.css]

plugins:
  - search:
      # So that `loss_w_k` finds `tank.loss_w_k`.
      separator: '[\s\-,:=\[\]()"`/]+|\.(?!\d)'
  - mkdocstrings:
      handlers:
        python:
          paths: [harness, fmu_src]
          options:
            extensions: [docs/site_hooks.py:PublicJobs]
            separate_signature: true
            show_bases: false
            show_root_heading: true
            show_signature_annotations: true
            show_source: false

markdown_extensions:
  - pymdownx.superfences
  - toc:
      permalink: true

validation:
  absolute_links: warn
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn
