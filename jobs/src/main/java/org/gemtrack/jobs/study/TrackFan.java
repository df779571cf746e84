package org.gemtrack.jobs.study;

import java.util.List;
import java.util.SplittableRandom;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;

/** Straight tracks of length 80 from the origin, at given angles. */
record TrackFan(int hitsEach, List<Double> degrees) {
    static final double RESOLUTION = 0.5;

    private static final double LENGTH = 80;

    Hits event(long seed) {
        var random = new SplittableRandom(seed);
        var axes = new double[2][hitsEach * degrees.size()];
        for (int hit = 0; hit < axes[0].length; hit++) {
            double along = LENGTH * (hit % hitsEach + 1) / hitsEach,
                    angle = Math.toRadians(degrees.get(hit / hitsEach));
            axes[0][hit] = random.nextGaussian(along * Math.cos(angle), RESOLUTION);
            axes[1][hit] = random.nextGaussian(along * Math.sin(angle), RESOLUTION);
        }
        return Hits.of(axes);
    }

    /** Returns the degrees from a direction to the nearest track's, or a right angle if there is no track. */
    static double miss(Result result, double degrees) {
        return result.tracks().stream()
                .mapToDouble(track -> Math.abs(Math.IEEEremainder(heading(track) - degrees, 180)))
                .min()
                .orElse(90);
    }

    static double heading(Track track) {
        return Math.toDegrees(track.geometry().phi().orElseThrow().value());
    }
}
