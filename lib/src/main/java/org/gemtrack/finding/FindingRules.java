package org.gemtrack.finding;

import org.gemtrack.geometry.Axes;
import org.gemtrack.trackfit.Trajectory;

/**
 * What the {@link LayerSearch} takes for a track.
 *
 * @param fewest the sensors that it must have a cluster in
 * @param tails how many times the usual scattering is allowed for, since slow particles scatter more
 * @param falseTracks those that an event of noise may give; infinite for no test
 * @param mostWork the bound on work for each cluster
 */
public record FindingRules(int fewest, double tails, double falseTracks, int mostTracks, double mostWork) {
    /** The χ² that one cluster may add. Gaussian errors exceed it four times in a million. */
    public static final double GATE = 25;

    /** Returns the most χ² that a whole track may have: the gate for its first test, and twice the mean of each further one. */
    public static double mostChi2(int ndf) {
        return GATE + 2 * Math.max(0, ndf - 2);
    }

    /**
     * Tells whether a track keeps a cluster that is likelier a stray. It does if it could not do without it, and chance is
     * not being tested here: whoever tests it later must know that chance fills the whole gate.
     */
    boolean spares(Trajectory track, int measurements, Axes axes) {
        return falseTracks == Double.POSITIVE_INFINITY
                && (track.size() <= fewest || track.ndf() - measurements < axes.across());
    }

    /** Tells whether a fit has enough clusters, is straight enough, and has a measurement to spare in each view. */
    boolean allow(Trajectory track, Axes axes) {
        return track.size() >= fewest && track.ndf() >= axes.across() && track.chi2() <= mostChi2(track.ndf());
    }
}
