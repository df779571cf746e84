package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.spectrum.Peak;

/**
 * The MIP value of a layer in a bin of angle, before and after correction.
 *
 * @param pathFactor the mean of its entries
 */
public record AnglePeaks(AngleBin bin, SensorId layer, long entries, double pathFactor, Peak raw, Peak corrected)
        implements Serializable {
    /** A bin holds strays from a beam if it has under this share of the next bin's entries, or its square of any other's. */
    private static final double SPARSE = 0.1;

    /** Bins of a smooth distribution have mean angles 5° apart. Closer than this, they have split one beam. */
    private static final double SPLIT = Math.toRadians(3.5);

    /** Returns this bin with what the others of its run and layer say of its tracks' angles. */
    AnglePeaks among(List<AnglePeaks> others) {
        double shift = 0;
        for (AnglePeaks other : others) {
            int apart = Math.abs(other.bin.index() - bin.index());
            if (raw.enough() && entries < other.entries * Math.pow(SPARSE, Math.min(2, apart))) {
                Peak none = Peak.failed(true, "its few tracks may be mismeasured ones of a neighbouring angle");
                return new AnglePeaks(bin, layer, entries, pathFactor, none, none);
            } else if (apart == 1 && Math.abs(angle() - other.angle()) < SPLIT) {
                shift = Math.hypot(
                        shift, (other.pathFactor / pathFactor - 1) * other.entries / (entries + other.entries));
            }
        }
        return new AnglePeaks(bin, layer, entries, pathFactor, raw.blurred(shift), corrected.blurred(shift));
    }

    private double angle() {
        return Math.acos(Math.min(1, 1 / pathFactor));
    }

    /** Some of them, averaged by their entries. */
    public record Mean(double degrees, double raw, double corrected) {}

    /** Averages those that were fitted, in each group. */
    public static <K> SortedMap<K, Mean> means(Function<AnglePeaks, K> group, List<AnglePeaks> rows) {
        return rows.stream()
                .filter(row -> row.raw().isFitted() && row.corrected().isFitted())
                .collect(Collectors.groupingBy(
                        group, TreeMap::new, Collectors.collectingAndThen(Collectors.toList(), AnglePeaks::mean)));
    }

    private static Mean mean(List<AnglePeaks> rows) {
        return new Mean(
                Math.toDegrees(Math.acos(Math.min(1, 1 / mean(rows, AnglePeaks::pathFactor)))),
                mean(rows, row -> row.raw().mpv()),
                mean(rows, row -> row.corrected().mpv()));
    }

    private static double mean(List<AnglePeaks> rows, ToDoubleFunction<AnglePeaks> value) {
        return rows.stream()
                        .mapToDouble(row -> row.entries() * value.applyAsDouble(row))
                        .sum()
                / rows.stream().mapToLong(AnglePeaks::entries).sum();
    }
}
