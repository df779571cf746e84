package org.gemtrack.stats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A step in a series.
 *
 * @param index the first item after it
 * @param earliest the least index that fits nearly as well, and likewise the latest
 */
public record ChangePoint(int index, int earliest, int latest) {

    /** The loss of χ² within which a step's place lies nineteen times in twenty (Siegmund, 1988). */
    private static final double PLAUSIBLE = 7.4;

    /** The χ² that is gained by giving the items of a range two levels, with the second from some index on. */
    public interface Gain {
        double of(int from, int split, int to);
    }

    /**
     * Returns the steps in a range in order, found by binary segmentation.
     *
     * @param trials the places in which a step is sought, in this series and all others like it
     */
    public static List<ChangePoint> in(int from, int to, Gain gain, double trials) {
        double[] gains = IntStream.range(from + 1, to)
                .mapToDouble(split -> gain.of(from, split, to))
                .toArray();
        double most = Arrays.stream(gains).filter(Double::isFinite).max().orElse(0);
        if (most < FalseAlarm.chi2(Math.max(1, trials))) {
            return List.of();
        }
        int[] near = IntStream.range(0, gains.length)
                .filter(k -> gains[k] > most - PLAUSIBLE)
                .toArray();
        int best = from
                + 1
                + Arrays.stream(near).filter(k -> gains[k] == most).findFirst().orElseThrow();
        var steps = new ArrayList<>(in(from, best, gain, trials));
        steps.add(new ChangePoint(best, from + 1 + near[0], from + 1 + near[near.length - 1]));
        steps.addAll(in(best, to, gain, trials));
        return steps;
    }

    /** Returns the χ² by which two shares differ. It is the likelihood ratio, since counts may be far too small for a Gaussian. */
    public static double ofShares(double some, double ofSome, double others, double ofOthers) {
        double share = (some + others) / (ofSome + ofOthers);
        return Math.max(
                0,
                2
                        * (term(some, share * ofSome)
                                + term(ofSome - some, (1 - share) * ofSome)
                                + term(others, share * ofOthers)
                                + term(ofOthers - others, (1 - share) * ofOthers)));
    }

    private static double term(double seen, double expected) {
        return seen == 0 ? 0 : seen * Math.log(seen / expected);
    }

    /** Returns this step of a series that begins at some index of a longer one. */
    public ChangePoint after(int items) {
        return new ChangePoint(index + items, earliest + items, latest + items);
    }
}
