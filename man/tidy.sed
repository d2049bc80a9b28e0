# Makes lowdown's output easier to read on a terminal.

# Flags and names are not hyphenated, and lines are not stretched.
/^\.TH /a .nr HY 0\n.nh\n.ad l

# A terminal has no fixed-width font to set literals apart.
s/\\fC/\\fB/g

# Examples are indented.
s/^\.EX$/.in +4n\n.EX/
s/^\.EE$/.EE\n.in/

# A table has no boxes, and its last column takes the width that is left.
/^\.TS$/,/^T{$/{
    s/^\.TS$/.PP\n.TS/
    s/ expand allbox;/;/
    s/^\([lcr]\( [lcr]\)*\)\.$/\1x./
}
