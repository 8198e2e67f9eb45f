"""Where each command of the table stands in the menus and on the toolbar."""

# "|" is a separator; a name in capitals is a submenu.
MENUS = {
    "&File": (
        "new site open RECENT | sample sample_zone sample_site | save save_as | import template | "
        "export moves | print print_bays labels | close quit"
    ),
    "&Edit": "undo redo | cut copy paste swap picture | edit all shelf find",
    "&Product": (
        "place | more fewer turn lock | left right up down bay_before bay_after extend_up "
        "extend_down | required optional reserve | cluster | remove delete_product"
    ),
    "&Rack": (
        "add_bays cut_rack BAYS floor walking_order | "
        "add_shelf delete_shelf divide beam_up beam_down lifting | "
        "band_left band_right sort | tidy renumber clear | standing out_of_use | "
        "compare compare_file"
    ),
    "&Optimise": (
        "optimise rebuild optimise_bays reslot stop | replay trial | size limits GOAL settings"
    ),
    "&View": (
        "zoom_in zoom_out fit | previous_bay next_bay opposite previous_aisle next_aisle | "
        "now COLOUR APPEARANCE"
    ),
    "&Window": "",
    "&Help": "manual keys | about",
}
TOOLBAR = "new open save | undo redo | import | optimise | COLOUR zoom_out zoom_in fit | print"
OPTIMISE_MENU = "rebuild optimise_bays reslot | replay trial | size limits GOAL settings"
BAYS_MENU = "copy_bays rename_bays apply_shelves | bays_left bays_right | delete_bays"
CONTEXT_MENUS = {
    "placements": (
        "more fewer turn lock | extend_up extend_down cluster | required optional reserve | "
        "cut copy paste swap | remove"
    ),
    "products": "place cluster | required optional reserve | copy paste | delete_product",
    "shelves": "cut copy paste swap | tidy sort divide | beam_up beam_down add_shelf delete_shelf",
    "category": "band_left band_right",
    "bays": (
        "optimise_bays print_bays tidy divide | cut copy paste swap | "
        f"add_bays cut_rack {BAYS_MENU}"
    ),
    "": "paste all | fit picture",
}
