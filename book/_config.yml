title: gc3
author: the gc3 maintainers
copyright: "2026"
only_build_toc_files: true
execute:
  execute_notebooks: "off"
  stderr_output: remove
parse:
  myst_enable_extensions: [colon_fence, dollarmath, html_image]
sphinx:
  config:
    # In place of Jupyter Book's own list, whose sphinx_thebe breaks a script on every page.
    extensions:
      - jupyter_book
      - myst_nb
      - sphinx_book_theme
      - sphinx_comments
      - sphinx_copybutton
      - sphinx_design
      - sphinx_external_toc
      - sphinx_togglebutton
      - sphinx.ext.autodoc
      - sphinx.ext.napoleon
      - sphinx.ext.viewcode
      - sphinx-mathjax-offline
      - gc3core.book.builder.links
      - gc3core.book.builder.numbering
    html_extra_path: [_extra]
    html_show_copyright: false
    html_copy_source: false
    html_show_search_summary: false  # it fetches pages, which fails in a site opened from disk
    html_title: "gc3: graph 3-coloring, checked"
    myst_heading_anchors: 3
    autodoc_typehints: none
    autodoc_member_order: bysource
    napoleon_custom_sections: [[Attributes, params_style]]
    napoleon_use_rtype: false
    default_role: code
    toc_object_entries: false
    html_context:
      default_mode: auto
    html_theme_options:
      navbar_persistent: []
      home_page_in_toc: true
      use_download_button: false
