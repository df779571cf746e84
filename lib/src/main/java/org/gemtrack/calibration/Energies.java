package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.gemtrack.fit.Track;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Line;
import org.gemtrack.tracking.TrackedEvent;

/**
 * An event's energies in MIPs.
 *
 * @param hits each hit's; NaN if it was left out, or has no energy or no constant
 * @param uncalibrated the hits that were not left out, and whose channels have no constant
 * @param tracks each track's for a unit of path; NaN if it is no line, or has no layer of calibrated hits
 */
@SuppressWarnings("ArrayRecordComponent")
public record Energies(double[] hits, int uncalibrated, double[] tracks) implements Serializable {
    /** The share of a track's layers that are averaged. The rest, with most energy, are the Landau's tail. */
    private static final double KEPT = 0.7;

    /**
     * Applies constants to events.
     *
     * @param thickness each layer's, which is the unit of path if it is not known
     */
    public record Scale(Constants constants, Function<SensorId, OptionalDouble> thickness) {
        public Energies measure(TrackedEvent event) {
            Hits hits = event.alignedHits();
            var mips = new double[hits.size()];
            int uncalibrated = 0;
            for (int hit = 0; hit < mips.length; hit++) {
                double constant = hits.isFinite(hit)
                        ? constants.of(
                                event.readout().sensor(hit),
                                event.readout().pad(hit),
                                event.readout().run())
                        : Double.NaN;
                uncalibrated += hits.isFinite(hit) && Double.isNaN(constant) ? 1 : 0;
                mips[hit] = hits.energy(hit) / constant;
            }
            return new Energies(
                    mips,
                    uncalibrated,
                    event.tracks().stream()
                            .mapToDouble(track -> perLength(track, event, mips))
                            .toArray());
        }

        private double perLength(Track track, TrackedEvent event, double[] mips) {
            if (!track.shape().equals(Line.FIT.label())) {
                return Double.NaN;
            }
            var layers = new HashMap<SensorId, Double>();
            Arrays.stream(track.hits())
                    .forEach(hit -> layers.merge(event.readout().sensor(hit), mips[hit], Double::sum));
            double[] losses = layers.entrySet().stream()
                    .mapToDouble(layer -> layer.getValue()
                            / thickness.apply(layer.getKey()).orElse(1)
                            / track.geometry().pathFactor(Exposure.normal(event.detector(), layer.getKey())))
                    .filter(Double::isFinite)
                    .sorted()
                    .toArray();
            return Arrays.stream(losses)
                    .limit(Math.round(KEPT * losses.length))
                    .average()
                    .orElse(Double.NaN);
        }
    }

    /** Returns the sum of the hits that have a value; NaN if none has one for want of constants. */
    public double sum() {
        double[] known = Arrays.stream(hits).filter(Double::isFinite).toArray();
        return known.length == 0 && uncalibrated > 0
                ? Double.NaN
                : Arrays.stream(known).sum();
    }
}
