package org.gemtrack.cluster;

import java.util.Arrays;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Readout;
import org.gemtrack.hits.Hits;

/** A masked strip runs along the whole sensor, so many clusters lack a part of their charge for it. A hot one still reads that part, with its noise. */
final class MaskedStrips {
    /** In pitches: the error of a cluster beside a strip that reads nothing, and the most that a hot strip's noise adds. */
    private static final double BLIND = 1.0 / 3, NOISY = 1.0 / 6;

    /** A strip touches a cluster if it is just under one pitch beyond either end. */
    private static final double TOUCHING = 1.9;

    private MaskedStrips() {}

    /** Moves the clusters that touch a hot strip which fired, without giving them its hit, and says how much each place is in doubt. */
    static void mend(Detector detector, Readout readout, LayerClusters clusters) {
        Hits hits = readout.hits();
        clusters.doubts = new double[clusters.inLayers()];
        for (int c = 0; c < clusters.inLayers(); c++) {
            Sensor sensor = detector.sensor(clusters.slot(c));
            double x = clusters.x(c), pitch = sensor.pitch().u(), reach = (clusters.span(c, 0) + TOUCHING) / 2 * pitch;
            if (!sensor.face().hasStrips() || !sensor.mask().isBlind(x, 0, reach, 1)) {
                continue;
            }
            double
                    charge =
                            Arrays.stream(clusters.hitsOf(c))
                                    .mapToDouble(hit -> signal(hits, hit))
                                    .sum(),
                    moment = 0;
            for (int hit = 0; hit < hits.size(); hit++) {
                double place = detector.axes().u(hits, hit);
                if (detector.slot(readout, hit) == clusters.slot(c)
                        && Math.abs(place - x) < reach
                        && !sensor.uses(readout.pad(hit), place, 0)
                        && !sensor.mask().isNamed(readout.pad(hit))) {
                    charge += signal(hits, hit);
                    moment += signal(hits, hit) * (place - x);
                }
            }
            boolean read = sensor.hot().stream().anyMatch(hot -> Math.abs(hot.u() - x) <= reach);
            clusters.move(c, moment / charge);
            clusters.doubts[c] = read ? Math.min(NOISY * pitch, Math.abs(moment / charge)) : BLIND * pitch;
        }
    }

    private static double signal(Hits hits, int hit) {
        return hits.hasEnergies() && hits.energy(hit) > 0 ? hits.energy(hit) : 1;
    }
}
