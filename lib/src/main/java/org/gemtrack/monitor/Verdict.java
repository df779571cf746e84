package org.gemtrack.monitor;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import org.gemtrack.detector.Detector;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Efficiency;

/**
 * Judges whether a reconstruction is to be trusted. A figure that is NaN, for want of tracks, shows no fault.
 *
 * @param layers what all runs say of each
 */
public record Verdict(Quality quality, SortedMap<SensorId, LayerSums> layers, Detector detector) {
    public Verdict(Monitor monitor) {
        this(monitor.quality(), monitor.layers(), monitor.detector());
    }

    /** χ²/ndf between these is believed. Pads give less than 1. */
    private static final double LOW_CHI2 = 0.25, HIGH_CHI2 = 1.56;

    /** The share of hits on tracks that is few, and that below which the layers' correlations are worth a look. */
    private static final double FEW_HITS = 0.2, DOUBTFUL_HITS = 0.7;

    private static final double MANY_IN_ONE_LAYER = 0.05;

    /** A layer's efficiency is doubtful below this share of the best. */
    private static final double WEAK = 0.7;

    /** A mean residual beyond this share of the residuals' width, and five times its error, is a misalignment. */
    private static final double SHIFTED = 0.3;

    /** Tells whether the tracks are good enough to show that no layer is far out of line. */
    public boolean looksLinedUp(boolean resolutionEstimated) {
        // An estimated resolution grows until misplaced layers look well fitted.
        return !resolutionEstimated
                && quality.hitsOnTracks() > DOUBTFUL_HITS
                && !hasManyTracksInOneLayer()
                && !isChi2High()
                && !hasWeakLayer();
    }

    public boolean hasFewHitsOnTracks() {
        return quality.hitsOnTracks() < FEW_HITS;
    }

    public boolean hasManyTracksInOneLayer() {
        return quality.tracksInOneLayer() > MANY_IN_ONE_LAYER;
    }

    /** Returns χ²/ndf if it is too far from 1 for the resolution to be right. */
    public OptionalDouble doubtfulChi2() {
        double mean = quality.meanChi2();
        if (isChi2High()) {
            return OptionalDouble.of(detector.scatters() || mean < HIGH_CHI2 ? quality.typicalChi2() : mean);
        }
        return mean < LOW_CHI2 ? OptionalDouble.of(mean) : OptionalDouble.empty();
    }

    /** Slow particles give a long tail of χ², which a detector that scatters is allowed. */
    private boolean isChi2High() {
        return quality.typicalChi2() > HIGH_CHI2 || (!detector.scatters() && quality.meanChi2() > HIGH_CHI2);
    }

    /** A layer that is far out of line gives no residual at all, and looks inefficient. */
    private boolean hasWeakLayer() {
        DoubleSummaryStatistics efficiencies = Arrays.stream(detector.tracking())
                .filter(slot -> !detector.isTimeReference(slot))
                .mapToObj(slot -> layers.get(detector.sensor(slot).id()))
                .filter(Objects::nonNull)
                .map(sums -> sums.tests().plain())
                .filter(efficiency -> efficiency.tests() > 0)
                .mapToDouble(Efficiency::value)
                .summaryStatistics();
        return efficiencies.getMin() < WEAK * efficiencies.getMax();
    }

    /** Returns only the layer most shifted on an axis, since its shift pulls the tracks and shows in the others too. */
    public Optional<Map.Entry<SensorId, Residuals>> shiftedLayer(int axis) {
        return layers.entrySet().stream()
                .map(layer -> Map.entry(layer.getKey(), layer.getValue().residuals()))
                .filter(layer -> shift(layer.getValue(), axis)
                        > Math.max(
                                SHIFTED, 5 / Math.sqrt((double) layer.getValue().count())))
                .max(Comparator.comparingDouble(layer -> shift(layer.getValue(), axis)));
    }

    private static double shift(Residuals residuals, int axis) {
        return Math.abs(residuals.mean(axis)) / residuals.width(axis);
    }
}
