"""The paper's figures. Each module `figure_NN_name` is one, and the catalogue finds it by that name.

A module holds a `TITLE`, a `CAPTION`, the ids of the `CLAIMS` it draws on, `data()`, and `draw(data)`.
"""
