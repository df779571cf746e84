package org.gemtrack.align;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.gemtrack.align.coarse.CoarsePlacement;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.GivenPlacement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.Survey;

/**
 * A layer that correlates with the others, but is not in line with them.
 *
 * @param distance how far its hits are from where they belong, in the input's unit
 */
public record Misplacement(SensorId layer, double distance) {
    /** A layer is out of line if it is off by this share of the width of its correlation. */
    private static final double OFF = 0.5;

    /** Returns the layer that is furthest out of line, if any is. This needs no tracks, and so is rough. */
    public static Optional<Misplacement> in(List<Readout> raw, Detector believed) {
        if (believed.sensors().stream().anyMatch(sensor -> sensor.face().hasStrips())) {
            return Optional.empty();
        }
        List<Readout> sample = raw.stream()
                .map(event -> event.with(believed.place(event, hit -> believed.uses(event, hit))))
                .toList();
        Detector detector = new Survey(sample, Description.blank(believed.axes())).learned();
        if (detector.size() < 3 || !detector.isPlanar()) {
            return Optional.empty();
        }
        var clustered = new AlignmentSample(sample, detector);
        SortedMap<Integer, CoarsePlacement> layers = clustered.prealign(slot -> GivenPlacement.NONE);
        return layers.size() < 3
                ? Optional.empty()
                : layers.entrySet().stream()
                        .flatMap(layer -> of(detector.sensor(layer.getKey()), layer.getValue()).stream())
                        .max(Comparator.comparingDouble(Misplacement::distance));
    }

    /** Looks at the middles of the sensor's four quarters. */
    private static Optional<Misplacement> of(Sensor sensor, CoarsePlacement coarse) {
        Face face = sensor.face();
        Vector2 quarter = face.outline().size().times(0.25), other = new Vector2(quarter.u(), -quarter.v());
        return Stream.of(quarter, other, quarter.times(-1), other.times(-1))
                .map(face.outline().middle()::plus)
                .map(place -> coarse.plane().place(place.u(), place.v()).minus(place))
                .filter(off -> Math.hypot(
                                off.u() / coarse.width().u(),
                                off.v() / coarse.width().v())
                        > OFF)
                .map(off -> new Misplacement(sensor.id(), off.length()))
                .max(Comparator.comparingDouble(Misplacement::distance));
    }
}
