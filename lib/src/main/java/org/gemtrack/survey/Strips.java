package org.gemtrack.survey;

import java.io.Serializable;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalInt;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;

/**
 * Which layers have strips. A strip's hit is given to its side, with what it measures as the sensor's first coordinate and
 * zero as its second, so that every later step sees a sensor with one row of pixels.
 */
public record Strips(SortedSet<SensorId> sides) implements Serializable {

    /** A side has at least this share of its layer's hits. A coordinate never varies if it is the same in so many. */
    private static final double LEAST_SHARE = 0.02, FEWEST_ALIKE = 20;

    /** Takes a sample whose hits have NaN for what they lack. */
    public static Strips of(List<Readout> sample, Axes axes) {
        // By layer: the values of the hits that have only u, of those with only v, and both values of the others.
        var layers = new TreeMap<Integer, List<DoubleSummaryStatistics>>();
        for (Readout event : axes.across() < 2 || axes.isOblique() ? List.<Readout>of() : sample) {
            Hits hits = event.hits();
            for (int hit = 0; hits.hasLayers() && hit < hits.size(); hit++) {
                double u = axes.u(hits, hit), v = axes.v(hits, hit);
                List<DoubleSummaryStatistics> kinds = layers.computeIfAbsent(
                        hits.layer(hit),
                        unused -> Stream.generate(DoubleSummaryStatistics::new)
                                .limit(4)
                                .toList());
                if (Double.isFinite(u)) {
                    kinds.get(Double.isFinite(v) ? 2 : 0).accept(u);
                }
                if (Double.isFinite(v)) {
                    kinds.get(Double.isFinite(u) ? 3 : 1).accept(v);
                }
            }
        }
        var sides = new TreeSet<SensorId>();
        layers.forEach((layer, kinds) -> {
            long single = kinds.get(0).getCount() + kinds.get(1).getCount();
            for (int axis = 0; axis < 2; axis++) {
                int other = 3 - axis;
                boolean constant = kinds.get(other).getCount() >= FEWEST_ALIKE
                        && !varies(kinds.get(other))
                        && varies(kinds.get(2 + axis))
                        && layers.values().stream()
                                .anyMatch(each -> varies(each.get(other)) || varies(each.get(other - 2)));
                if (single > kinds.get(2).getCount() ? kinds.get(axis).getCount() > LEAST_SHARE * single : constant) {
                    sides.add(new SensorId(layer, axis));
                }
            }
        });

        return new Strips(sides);
    }

    private static boolean varies(DoubleSummaryStatistics values) {
        return values.getMax() > values.getMin();
    }

    /** Returns the one axis that all of a sample's layers measure, if they measure no other. */
    public OptionalInt onlyAxis(List<Readout> sample, Axes axes) {
        int[] measured = sample.stream()
                .map(event -> sorted(event, axes))
                .flatMapToInt(event -> IntStream.range(0, event.hits().size())
                        .filter(event.hits()::isFinite)
                        .map(event::side))
                .distinct()
                .toArray();
        return measured.length == 1 && measured[0] >= 0 ? OptionalInt.of(measured[0]) : OptionalInt.empty();
    }

    /** Returns an event with each strip given to its side. One that has both coordinates, in a layer with two sides, is left out. */
    public Readout sorted(Readout event, Axes axes) {
        Hits hits = event.hits();
        var places = new double[hits.dimension()][hits.size()];
        var ofHits = new byte[hits.size()];
        for (int hit = 0; hit < ofHits.length; hit++) {
            for (int axis = 0; axis < places.length; axis++) {
                places[axis][hit] = hits.at(axis, hit);
            }
            boolean x = sides.contains(new SensorId(hits.layer(hit), 0)),
                    y = sides.contains(new SensorId(hits.layer(hit), 1));
            double u = axes.u(hits, hit), v = axes.v(hits, hit);
            ofHits[hit] = (byte) (x && !(y && Double.isNaN(u)) ? 0 : y ? 1 : SensorId.WHOLE);
            if (x || y) {
                places[axes.u()][hit] = x && y && !Double.isNaN(u + v) ? Double.NaN : ofHits[hit] == 0 ? u : v;
                places[axes.v()][hit] = 0;
            }
        }
        return event.with(Detector.withOthersOf(hits, places), ofHits);
    }
}
