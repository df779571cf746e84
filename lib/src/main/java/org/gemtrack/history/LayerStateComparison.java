package org.gemtrack.history;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.LayerState;
import org.gemtrack.geometry.Plane;
import org.gemtrack.stats.FalseAlarm;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.ExpectedWidths;

/** Tells whether two states of a layer differ by enough to matter. */
public final class LayerStateComparison {
    /** A smaller move, in widths of the residuals, is none. It is less than a move must be to be sought. */
    private static final double UNMOVED = 0.7 * SteadyState.MOVED;

    /** Sets of hot channels are one if they share this much, since the weakest come and go by chance. */
    private static final double SHARED = 0.8;

    /** The beam is taken to fill this share of a sensor's size, to each side of its middle. */
    private static final double BEAM = 1 / 6.0;

    private final Detector detector;
    private final List<Vector2> widths;

    public LayerStateComparison(Detector detector) {
        this.detector = detector;
        widths = ExpectedWidths.ofLocalResiduals(detector);
    }

    /** Returns how far a layer's hits move across the beam, at four places in it. */
    private Stream<Vector2> moves(int slot, LayerState one, LayerState other) {
        Face face = detector.sensor(slot).face();
        Plane first = one.placement().plane(face), second = other.placement().plane(face);
        Vector2
                corner =
                        (face.hasStrips()
                                        ? new Vector2(
                                                face.outline().size().u(),
                                                face.outline().size().u())
                                        : face.outline().size())
                                .times(BEAM),
                across = new Vector2(corner.u(), -corner.v());
        return Stream.of(corner, across, corner.times(-1), across.times(-1))
                .map(face.outline().middle()::plus)
                .map(at -> first.place(at.u(), at.v()).minus(second.place(at.u(), at.v())))
                .map(move -> face.hasStrips() ? new Vector2(move.u() * first.ux() + move.v() * first.vx(), 0) : move);
    }

    /** Returns the root mean square of that. */
    public double distance(int slot, LayerState one, LayerState other) {
        return rms(moves(slot, one, other).mapToDouble(Vector2::length));
    }

    public boolean samePlace(int slot, LayerState one, LayerState other) {
        Vector2 width = detector.sensor(slot).aligned(widths.get(slot));
        return one.placement().equals(other.placement())
                || agree(one, other)
                || rms(moves(slot, one, other)
                                .mapToDouble(move -> Math.hypot(move.u() / width.u(), move.v() / width.v())))
                        < UNMOVED;
    }

    /** Two fits to few tracks differ by their errors. */
    private static boolean agree(LayerState one, LayerState other) {
        double[] first = one.placement().parameters(),
                second = other.placement().parameters();
        return one.placement().with(second).equals(other.placement())
                && IntStream.range(0, first.length)
                        .allMatch(k -> first[k] == second[k]
                                || Math.abs(first[k] - second[k])
                                        < FalseAlarm.sigmas(first.length)
                                                * Math.hypot(
                                                        one.errors().get(k),
                                                        other.errors().get(k)));
    }

    private static double rms(DoubleStream values) {
        return Math.sqrt(values.map(value -> value * value).average().orElse(0));
    }

    static boolean sameChannels(LayerState one, LayerState other) {
        return one.hot().stream().filter(other.hot()::contains).count()
                >= SHARED * Math.max(one.hot().size(), other.hot().size());
    }

    static boolean sameStatus(LayerState one, LayerState other) {
        return one.status() == other.status() && one.offset() == other.offset();
    }
}
