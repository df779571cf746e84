package org.gemtrack.align;

import java.util.List;
import org.gemtrack.align.fine.BeamFit;
import org.gemtrack.align.fine.FineAlignment;
import org.gemtrack.detector.Description;
import org.gemtrack.event.Readout;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.Tracker;

/** Learns the momentum of a beam from its tracks' kinks, for a detector whose places and materials are given. */
public final class MomentumFit {
    private static final int MOST_ROUNDS = 5;

    /** It has converged when the scattering changes by less than this share. */
    private static final double CHANGED = 0.03;

    private MomentumFit() {}

    /** Returns a setup with the momentum, and with each run's beam. Without enough tracks, it is returned as it is. */
    public static Setup applyTo(Setup given, List<Readout> sample) {
        Description description = given.detector().description();
        Setup setup = given;
        double softness = 1, change = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MOST_ROUNDS && Math.abs(change - 1) > CHANGED; round++) {
            var beam = new BeamFit(setup, Tracker.trackFirst(setup, sample, AlignmentSample.enough(given.detector())));
            if (beam.realTracks() < FineAlignment.FEWEST_TRACKS) {
                break;
            }
            change = beam.softness;
            softness *= change;
            setup = beam.applyTo(setup.with(setup.detector().in(description.beamThatScatters(softness))));
        }
        return setup;
    }
}
