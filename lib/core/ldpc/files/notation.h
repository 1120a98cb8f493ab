/* Turns the notations in which people write a matrix into plain rows of cells. */
#ifndef JSCC_LDPC_FILES_NOTATION_H
#define JSCC_LDPC_FILES_NOTATION_H

/* Control characters that the result uses, and that are blanked in the input. */
#define JSCC_ROW_END "\1"
#define JSCC_CELL_END "\2"

/* Works in place. Cells are then apart by blanks, or by a JSCC_CELL_END, two of which enclose an
 * empty cell. Only JSCC_ROW_END and JSCC_LAST_ROW_END end a row. The second also stands for a line
 * ending, as does "\n", so that lines can be counted. */
#define JSCC_LAST_ROW_END "\3"
void jscc_flatten_notation(char *text);

#endif
