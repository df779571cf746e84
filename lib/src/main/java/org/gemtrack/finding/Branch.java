package org.gemtrack.finding;

import java.util.Arrays;
import org.gemtrack.trackfit.InformationFilter;

/**
 * One way to begin a track, as far as some stop on its way.
 *
 * @param stop the next that it meets
 * @param filter what its clusters say of the track there
 * @param clusters ascending
 * @param holes the layers that it has passed without a cluster since its last one
 * @param score the logarithm of its likelihood against noise
 */
@SuppressWarnings("ArrayRecordComponent")
record Branch(int stop, InformationFilter filter, int[] clusters, int measurements, int holes, double score) {
    static Branch start(InformationFilter prior) {
        return new Branch(0, prior.copy(), new int[0], 0, 0, 0);
    }

    /** Returns it at the next stop, with one more cluster. */
    Branch with(int cluster, int itsMeasurements, InformationFilter updated, double gain) {
        int[] longer = Arrays.copyOf(clusters, clusters.length + 1);
        longer[clusters.length] = cluster;
        return new Branch(stop + 1, updated, longer, measurements + itsMeasurements, 0, score + gain);
    }

    /** Returns it at the next stop, without one. A gain below zero makes that a hole. */
    Branch passing(double gain) {
        return new Branch(stop + 1, filter, clusters, measurements, gain < 0 ? holes + 1 : holes, score + gain);
    }
}
