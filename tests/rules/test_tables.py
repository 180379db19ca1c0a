"""The sums were taken from a separate copy of the tables, so that a changed cell shows."""

import pytest

from rules.tables.television import E_8, E_9, E_10, E_11, E_12

# The sum of each row by its distance in km, and of each column by its HAAT in m.
# fmt: off
SUMS = [
    (E_8,
     {209: 10000, 201: 9325, 193: 7975, 185: 6275, 177: 4575, 169: 3075, 161: 2025, 153: 1265,
      145: 525},
     {15: 6300, 30: 5850, 46: 5350, 61: 4975, 76: 4535, 91: 4145, 107: 3920, 122: 3570,
      137: 3295, 152: 3100}),
    (E_9,
     {209: 1900, 193: 903, 177: 389, 161: 150, 153: 74},
     {152: 1875, 305: 790, 457: 364, 610: 194, 762: 117, 914: 76}),
    (E_10,
     {261: 10000, 257: 9800, 249: 8550, 241: 6975, 233: 5135, 225: 3670, 217: 2680, 209: 1930,
      201: 1325, 193: 960},
     {15: 6650, 30: 6375, 46: 5940, 61: 5505, 76: 5230, 91: 4830, 107: 4515, 122: 4260,
      137: 4045, 152: 3675}),
    (E_11,
     {261: 2134, 241: 838, 225: 431, 209: 192, 193: 88},
     {152: 1775, 305: 879, 457: 472, 610: 274, 762: 172, 914: 111}),
    (E_12,
     {108: 9000, 106: 8750, 105: 8075, 103: 7300, 101: 5810, 100: 4625, 98: 2950, 97: 2000},
     {30: 8000, 46: 7125, 61: 6675, 76: 5900, 91: 5115, 107: 4625, 122: 4150, 137: 3695,
      152: 3225}),
]
# fmt: on


@pytest.mark.parametrize(("table", "row_sums", "column_sums"), SUMS)
def test_every_cell_is_read_at_its_own_distance_and_height(table, row_sums, column_sums):
    assert {km: sum(table.limit_w(km, h) for h in column_sums) for km in row_sums} == row_sums
    assert {h: sum(table.limit_w(km, h) for km in row_sums) for h in column_sums} == column_sums
    assert (list(table.rows), list(table.heights_m)) == (list(row_sums), list(column_sums))


def test_binary_error_in_a_mean_does_not_push_haat_into_the_next_column():
    assert E_8.limit_w(161, 107.00000000000003) == 140
