package org.gemtrack.monitor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Key;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.mip.MipFit;
import org.gemtrack.mip.Spectrum;
import org.gemtrack.shape.Measurement;
import org.gemtrack.spectrum.Drawing;
import org.gemtrack.spectrum.Peak;
import org.gemtrack.stats.Efficiency;
import org.gemtrack.stats.FalseAlarm;
import org.gemtrack.stats.PeakFinder;
import org.gemtrack.tracking.TimeReference;

/**
 * A sensor under test in one run. A figure that is not known is NaN, and one of the failures says why.
 *
 * @param charge the median of its clusters' charges
 * @param peak the fit to those charges, as they were read
 * @param chance the share of its tests whose tracks were out of time, and matched the reference by chance
 * @param fastPlane another layer without whose clusters this one is far less efficient, if there is no reference
 */
public record SensorResult(
        Key run,
        Sensor sensor,
        Efficiency efficiency,
        SensorSums sums,
        Measurement charge,
        Peak peak,
        Drawing spectrum,
        double chance,
        Optional<FastPlane> fastPlane,
        List<String> failures) {
    /** Fewer clusters give no size, charge or resolution. */
    private static final int FEWEST = 30;

    /** The share by which the tracks' variance may be wrong, since it rests on fitted resolutions and on Gaussian kinks. */
    private static final double MISMODELLED = 0.1;

    /** A layer matters as a reference if it would surely raise an efficiency by so much. */
    private static final double MUCH = 0.02;

    private static final int DRAWN_BINS = 100;
    public static final Measurement UNKNOWN = new Measurement(Double.NaN, Double.NaN);

    /** A layer, and the efficiency with it as the reference. */
    public record FastPlane(SensorId layer, double efficiency) {}

    /** Returns those of every run and sensor under test. */
    public static List<SensorResult> of(Monitor monitor, List<LayerResult> layers) {
        SortedMap<Key, List<SensorSums>> runs = monitor.sensors();
        Detector detector = monitor.detector();
        return layers.parallelStream()
                .flatMap(layer -> runs.getOrDefault(layer.run(), List.of()).stream()
                        .filter(sums -> sums.slot == detector.slot(layer.layer()))
                        .map(sums -> of(layer, detector, sums)))
                .toList();
    }

    private static SensorResult of(LayerResult layer, Detector detector, SensorSums sums) {
        Sensor sensor = detector.sensor(sums.slot);
        var failures = new ArrayList<String>();
        var fits = new ArrayList<MipFit>(1);
        // A sum of pixels has no sharp threshold, but none is below the least.
        Peak peak = Peak.of(sums.charges, FEWEST, () -> MipFit.of(sums.charges, sums.leastCharge), fits::add);
        boolean charged = 2 * sums.charges.entries() > sums.size.count() && sums.size.count() >= FEWEST;
        if (sums.size.count() < FEWEST) {
            failures.add("only " + sums.size.count() + " of its clusters are on tracks, and " + FEWEST + " are needed");
        } else if (!charged) {
            failures.add("it has no charges: its energies are missing, binary or negative");
        } else if (!peak.isFitted()) {
            failures.add("charge_mpv: " + peak.failure());
        }
        var result = new SensorResult(
                layer.run(),
                sensor,
                layer.all(),
                sums,
                charged ? median(sums.charges) : UNKNOWN,
                charged ? peak : Peak.failed(false, "no charges"),
                Drawing.of(sums.charges, fits.isEmpty() ? null : fits.get(0), DRAWN_BINS),
                chance(detector, sums),
                fastPlane(detector, sums),
                failures);
        if (sums.size.count() >= FEWEST
                && IntStream.range(0, detector.coordinates(sums.slot))
                        .anyMatch(axis -> Double.isNaN(result.resolution(axis).value()))) {
            failures.add("resolution: the tracks are too few, or their own error hides it");
        }
        return result;
    }

    /** The error is that of a rank: half the distance between the quantiles one binomial error to each side. */
    private static Measurement median(Spectrum charges) {
        double off = 0.5 / Math.sqrt((double) charges.entries());
        return new Measurement(
                Peak.quantile(charges, 0.5),
                (Peak.quantile(charges, 0.5 + off) - Peak.quantile(charges, 0.5 - off)) / 2);
    }

    /** With several references a stray must match them all, so this errs high. */
    static double chance(Detector detector, SensorSums sums) {
        int references = detector.description().roles().timeReferences().size();
        double rate = sums.besideWindows
                / TimeReference.frame(detector.axes().across())
                / references
                / (sums.tests + sums.outOfTime);
        return references == 0 ? Double.NaN : Math.min(1, Math.expm1(rate) * sums.outOfTime / sums.tests);
    }

    private static Optional<FastPlane> fastPlane(Detector detector, SensorSums sums) {
        double usual = (double) sums.passes / sums.tests;
        return IntStream.range(0, detector.size())
                .filter(slot -> slot != sums.slot
                        && detector.description().roles().timeReferences().isEmpty()
                        && sums.testsWith[slot] >= FEWEST)
                .filter(slot -> {
                    double with = (double) sums.testsWith[slot], passed = (double) sums.passesWith[slot];
                    return passed / with - usual > MUCH
                            && PeakFinder.significance(passed, with, sums.passes - passed, sums.tests - with)
                                    > FalseAlarm.sigmas(detector.size());
                })
                .mapToObj(slot -> new FastPlane(
                        detector.sensor(slot).id(), (double) sums.passesWith[slot] / sums.testsWith[slot]))
                .max(Comparator.comparingDouble(FastPlane::efficiency));
    }

    public SensorId layer() {
        return sensor.id();
    }

    public long clusters() {
        return sums.size.count();
    }

    public Measurement mpv() {
        return new Measurement(peak.mpv(), peak.error());
    }

    public Measurement size() {
        return clusters() < FEWEST ? UNKNOWN : new Measurement(sums.size.value(), sums.size.error());
    }

    /** Returns the sensor's own rms along one of its axes: that of the residuals, less the tracks' in quadrature. */
    public Measurement resolution(int axis) {
        return own(sums.residuals, axis);
    }

    /** Returns the same without the η correction. */
    public Measurement centroidResolution(int axis) {
        return own(sums.ofCentroids, axis);
    }

    private Measurement own(Residuals residuals, int axis) {
        if (residuals.count() < FEWEST) {
            return UNKNOWN;
        }
        double track = sums.trackVariances.get(axis).value(), variance = Math.pow(residuals.width(axis), 2) - track;
        // Where momenta are spread, a run may have softer ones than its few kinks show.
        double error = Math.hypot(residuals.varianceError(axis), Math.hypot(MISMODELLED, sums.spread / 2) * track);
        return variance > error ? new Measurement(Math.sqrt(variance), error / (2 * Math.sqrt(variance))) : UNKNOWN;
    }

    /** Returns the rms error of the tracks on the sensor. */
    public double trackError(int axis) {
        return Math.sqrt(sums.trackVariances.get(axis).value());
    }

    public long outOfTime() {
        return sums.outOfTime;
    }

    /** Returns why the bins of its map within a pixel have no values, if none has. */
    public Optional<String> mapFailure() {
        if (!sensor.hasPitch()) {
            return Optional.of("the sensor has no pitch");
        }
        return sums.map.isRegular()
                ? Optional.empty()
                : Optional.of("its pixels do not lie on one even lattice from the edge of its extent");
    }
}
