"""Where each command of the table stands in the menus and on the toolbar."""

from rackplanner.language import N_

TITLES = {
    "FILE": N_("&File"),
    "EDIT": N_("&Edit"),
    "PRODUCT": N_("&Product"),
    "RACK": N_("&Rack"),
    "OPTIMISE": N_("&Optimise"),
    "VIEW": N_("&View"),
    "WINDOW": N_("&Window"),
    "HELP": N_("&Help"),
    "WMS": N_("Export for the &WMS"),
    "MOVE": N_("Mov&e"),
    "APART": N_("Keep &apart"),
    "OVERSTOCK": N_("Over&stock"),
    "BAYS": N_("&Bays"),
    "SHELVES": N_("&Shelves"),
    "BANDS": N_("B&ands"),
    "COMPARE": N_("&Compare"),
    "GO": N_("&Go"),
}

# "|" is a separator; a name in capitals is a submenu. A command's `only_for` hides it in plans
# that cannot use it, and a submenu with nothing to show is hidden too.
# untranslated: names of commands
MENUS = {
    "FILE": (
        "new site open RECENT | sample sample_bays sample_site | save save_as | "
        "import template pictures | "
        "export WMS | print print_bays labels | close quit"
    ),
    "EDIT": "undo redo | cut copy paste swap picture | edit all shelf find | notes",
    "PRODUCT": (
        "place newcomers | more fewer turn lock | move_to MOVE "
        "| required optional reserve | note cluster APART OVERSTOCK "
        "| remove delete_product"
    ),
    "RACK": (
        "BAYS SHELVES BANDS | divide floor walking_order | "
        "tidy renumber clear | standing out_of_use | "
        "COMPARE"
    ),
    "OPTIMISE": (
        "optimise rebuild optimise_bays reslot stop | zones health replay trial | "
        "size limits GOAL settings"
    ),
    "VIEW": (
        "zoom_in zoom_out fit | GO | list_panel details_panel problems_panel | "
        "now show_pictures COLOUR APPEARANCE LANGUAGE"
    ),
    "WINDOW": "",
    "HELP": "manual keys | about",
}
# untranslated: names of commands
TOOLBAR = "new open save | undo redo | import | optimise | COLOUR zoom_out zoom_in fit | print"
# untranslated: names of commands
OPTIMISE_MENU = "rebuild optimise_bays reslot | replay trial | size limits GOAL settings"
# untranslated: names of commands
_OF_BAYS = "copy_bays rename_bays apply_shelves | bays_left bays_right | delete_bays"
# untranslated: names of commands
SUBMENUS = {
    "WMS": "wms moves",
    "MOVE": "left right up down bay_before bay_after | extend_up extend_down add_face",
    "APART": "apart kept_apart look_alikes",
    "OVERSTOCK": "next_overstock | pick_face clear_overstock",
    "BAYS": f"add_bays cut_rack | {_OF_BAYS}",
    "SHELVES": "add_shelf delete_shelf | beam_up beam_down | lifting",
    "BANDS": "band_left band_right sort",
    "COMPARE": "compare compare_file",
    "GO": "previous_bay next_bay | opposite previous_aisle next_aisle",
}
# untranslated: names of commands
CONTEXT_MENUS = {
    "overstock": "pick_face clear_overstock | next_overstock",
    "placements": (
        "more fewer turn lock | move_to extend_up extend_down add_face note cluster apart "
        "next_overstock | "
        "required optional reserve | cut copy paste swap | remove"
    ),
    "products": (
        "place move_to note cluster apart next_overstock | "
        "required optional reserve | copy paste | delete_product"
    ),
    "shelves": "cut copy paste swap | tidy sort divide | beam_up beam_down add_shelf delete_shelf",
    "category": "band_left band_right",
    "bays": (
        f"optimise_bays print_bays tidy divide | cut copy paste swap | add_bays cut_rack {_OF_BAYS}"
    ),
    "": "paste all | fit picture",
}
