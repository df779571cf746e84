package org.gemtrack.stats;

/**
 * Finds where a histogram of one dimension or two stands out most above one of chance alone. The peak's width is not
 * known, so bins of every size are tried, each with its neighbours, so that no edge can split the peak.
 */
public final class PeakFinder {
    /**
     * A peak, in the histogram's own bins and counted from their lower edge.
     *
     * @param size that of the bins in which it stood out most
     * @param significance in standard deviations
     */
    public record Excess(Vector2 place, int size, double significance) {}

    private final int[] seen, chance;
    private final int stride;
    private final double allSeen, allChance;

    /** Takes both histograms row after row, which it uses up, the length of a row, and what was tried for each. */
    public PeakFinder(int[] seen, int[] chance, int columns, double allSeen, double allChance) {
        this.seen = seen;
        this.chance = chance;
        this.allSeen = allSeen;
        this.allChance = allChance;
        stride = columns;
    }

    /** Returns by how many standard deviations one share of counts exceeds another. */
    public static double significance(double some, double ofSome, double others, double ofOthers) {
        return some / ofSome > others / ofOthers ? Math.sqrt(ChangePoint.ofShares(some, ofSome, others, ofOthers)) : 0;
    }

    /** Merges bins until a row has no fewer than some number. */
    public Excess find(int fewestBins) {
        var best = new Excess(Vector2.ZERO, stride, 0);
        int up = seen.length > stride ? 1 : 0;
        double share = allSeen / (allSeen + allChance);
        for (int size = 1; stride / size >= fewestBins; size *= 2) {
            int columns = stride / size, rows = Math.max(1, seen.length / stride / size);
            for (int row = up; row < rows; row++) {
                for (int column = 1; column < columns; column++) {
                    int count = around(seen, column, row, up),
                            expected = count < 3 ? count : around(chance, column, row, up);
                    double surplus = count - (count + expected) * share, least = best.significance / 2;
                    // The excess is under twice the Gaussian one, which spares most bins their logarithms.
                    if (count >= 3
                            && surplus > 0
                            && surplus * surplus > (count + expected) * share * (1 - share) * least * least) {
                        double excess = significance(count, allSeen, expected, allChance);
                        best = excess > best.significance
                                ? new Excess(centroid(column, row, up).times(size), size, excess)
                                : best;
                    }
                }
            }
            merge(seen, columns / 2, Math.max(1, rows / 2), up);
            merge(chance, columns / 2, Math.max(1, rows / 2), up);
        }
        return best;
    }

    /** Returns the count of the bins that meet at the lower corner of one. */
    private int around(int[] counts, int column, int row, int up) {
        int at = stride * row + column;
        return counts[at] + counts[at - 1] + up * (counts[at - up * stride] + counts[at - up * stride - 1]);
    }

    private Vector2 centroid(int column, int row, int up) {
        int at = stride * row + column;
        double all = around(seen, column, row, up);
        return new Vector2(
                column - 0.5 + (seen[at] + up * seen[at - up * stride]) / all,
                row - 0.5 + (seen[at] + seen[at - 1]) / all);
    }

    private void merge(int[] counts, int columns, int rows, int up) {
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                counts[stride * row + column] = around(counts, 2 * column + 1, up * (2 * row + 1), up);
            }
        }
    }
}
