package org.gemtrack.align.fine;

import org.gemtrack.detector.Beam;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.propagation.TrackState;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.Incoming;
import org.gemtrack.trackfit.Trajectory;

/**
 * A track that a detector is learned from.
 *
 * @param weight the probability that it is a particle's, and no chance
 * @param inErrors its weight in the fit of the errors
 * @param softness how many times the detector's scattering it has
 * @param beam that of its run
 */
record WeightedTrack(Measurements event, Trajectory fit, double weight, double inErrors, double softness, Beam beam) {
    /**
     * Derivatives are taken along the line on which the track came in, which shares no error with its residuals. Its slope is
     * partly noise, and a regression on that would take the noise for knowledge of the layers' depths. So the slope is drawn
     * towards the beam's, by the share of the slopes' spread that is not surely real.
     */
    TrackState likeliestLine() {
        Incoming incoming = fit.incoming();
        Vector2 change = Vector2.of(axis -> {
            double noise = incoming.slopeVariances().at(axis);
            double real = Math.max(0, Math.pow(beam.divergence().at(axis), 2) - noise / 2);
            return (beam.slopes().at(axis) - incoming.slopes().at(axis)) * noise / (real + noise);
        });
        Vector2 lever = incoming.placeBySlope();
        return new TrackState()
                .set(change.u() * lever.u(), change.v() * lever.v(), change.u(), change.v(), 0)
                .add(1, incoming.state());
    }
}
