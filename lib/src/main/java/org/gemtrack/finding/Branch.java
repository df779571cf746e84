package org.gemtrack.finding;

import java.util.Arrays;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.propagation.Intersection;
import org.gemtrack.propagation.TrackState;
import org.gemtrack.trackfit.KalmanGain;
import org.gemtrack.trackfit.Prediction;

/**
 * One way to begin a track, as far as some stop on its way.
 *
 * @param path the stops that it has met
 * @param clusters ascending
 * @param holes the layers that it has passed without a cluster since its last one
 * @param score the logarithm of its likelihood against noise
 * @param timeWeight the sum of its clusters' weights in time, and the next is that of their weighted times
 */
@SuppressWarnings("ArrayRecordComponent")
record Branch(
        HitPattern path, TrackState state, int[] clusters, int holes, double score, double timeWeight, double timeSum) {
    static Branch start(HitPattern none, TrackState state) {
        return new Branch(none, state, new int[0], 0, 0, 0, 0);
    }

    /** Returns where and when it is expected at its next stop, given where it meets that. */
    Prediction predict(Intersection at, KalmanGain gain) {
        return new Prediction(
                at.x,
                at.y,
                gain.xx,
                gain.xy,
                gain.yy,
                -at.xByW,
                -at.yByW,
                timeWeight > 0 ? timeSum / timeWeight : 0,
                timeWeight,
                0);
    }

    /** Returns it behind that stop, with one more cluster. */
    Branch with(Measurements event, int cluster, HitPattern longer, TrackState updated, double gain) {
        int[] all = Arrays.copyOf(clusters, clusters.length + 1);
        all[clusters.length] = cluster;
        double weight = event.timeWeight(cluster);
        return new Branch(
                longer,
                updated,
                all,
                0,
                score + gain,
                timeWeight + weight,
                weight > 0 ? timeSum + weight * event.clusters.time(cluster) : timeSum);
    }

    /** Returns it behind that stop, without one. A gain below zero makes that a hole. */
    Branch passing(HitPattern longer, double gain) {
        return new Branch(longer, state, clusters, gain < 0 ? holes + 1 : holes, score + gain, timeWeight, timeSum);
    }
}
