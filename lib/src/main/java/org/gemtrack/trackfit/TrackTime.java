package org.gemtrack.trackfit;

import org.gemtrack.measurement.Measurements;

/** When a track passed, in ns after its event's time and with the layers' delays taken out. Without times, it is NaN and has no χ². */
public record TrackTime(double value, double error, double chi2) {
    /** With fewer clusters, their scatter says too little of their errors. */
    private static final int FEWEST_SCATTERED = 4;

    /** Weighs the clusters by their layers' resolutions. Where none is known, the error comes from their own scatter. */
    public static TrackTime of(Measurements event, int[] clusters) {
        double weights = 0, sum = 0, squares = 0;
        int count = 0;
        boolean known = false;
        for (int cluster : clusters) {
            known |= event.timeWeight(cluster) > 0;
        }
        for (int k = 0; event.clusters.hasTimes() && k < clusters.length; k++) {
            double time = event.clusters.time(clusters[k]),
                    weight = Double.isNaN(time) ? 0 : known ? event.timeWeight(clusters[k]) : 1;
            if (weight > 0) {
                count++;
                weights += weight;
                sum += weight * time;
                squares += weight * time * time;
            }
        }
        double chi2 = count == 0 ? 0 : Math.max(0, squares - sum * sum / weights);
        // Student's t has a variance of (n - 1) / (n - 3).
        return new TrackTime(
                sum / weights,
                known
                        ? 1 / Math.sqrt(weights)
                        : count < FEWEST_SCATTERED || chi2 == 0 ? Double.NaN : Math.sqrt(chi2 / count / (count - 3)),
                known ? chi2 : 0);
    }
}
