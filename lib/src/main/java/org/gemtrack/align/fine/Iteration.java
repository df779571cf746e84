package org.gemtrack.align.fine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerOverrides;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.stats.NormalEquations;
import org.gemtrack.stats.Vector2;

/** One iteration of the fine alignment: from the tracks found with a detector to a better detector. */
public final class Iteration {
    /** Sums are made in a fixed number of parts, so the number of cores changes nothing. */
    private static final int PARTS = 4;

    /** A layer is strained if it leaves this much χ² for each cluster, and at least so much in all. */
    private static final double STRAIN = 0.3, LEAST_STRAIN = 100;

    /** In a narrow parallel beam, coarse pads beat against each other, and a false tilt can gain this χ² for each track. */
    private static final double ALIASING = 0.02;

    private final Detector before;
    private final SelectedTracks selected;
    private final FrameEquations frames;
    private final List<RigidLayer> layers = new ArrayList<>();
    private final NormalEquations chi2;
    private final RigidFit rigid;
    private final VarianceFit variances;
    private final VarianceFit.Solution widths;

    private record Sums(FrameEquations frames, VarianceEquations variances) {}

    /** Takes the last placements of the slots that are to move. */
    Iteration(Detector before, SortedMap<Integer, Placement> moving, SelectedTracks selected, FineAlignment alignment) {
        this.before = before;
        this.selected = selected;
        List<Sums> parts =
                IntStream.range(0, PARTS).parallel().mapToObj(this::sum).toList();
        frames = parts.stream().map(Sums::frames).reduce(FrameEquations::add).orElseThrow();
        NormalEquations likelihood = parts.stream()
                .map(part -> part.variances.sums)
                .reduce(NormalEquations::add)
                .orElseThrow();
        moving.forEach((slot, last) -> layers.add(
                new RigidLayer(before, slot, last, alignment.overrides().apply(slot))));
        chi2 = chi2(true);
        double aliasing = layers.stream().anyMatch(layer -> before.isCoarse(layer.slot)) ? ALIASING * tracks() : 0;
        rigid = new RigidFit(
                layers,
                chi2,
                aliasing,
                free -> new Gauge(before, layers, free).constraints(selected.firstDirection(), alignment.beam()));
        variances = new VarianceFit(before, likelihood.mirrored(), alignment.finest());
        // Widths that the user gave wait until the end, since wrong ones would lose tracks and bias the places.
        widths = variances.solve(given(slot -> LayerOverrides.NONE));
    }

    private NormalEquations chi2(boolean withLenses) {
        return frames.chi2(withLenses)
                .of(layers.stream()
                        .flatMapToInt(layer -> FrameEquations.numbers(layer.slot))
                        .toArray());
    }

    private Sums sum(int part) {
        var sums = new Sums(new FrameEquations(before, selected), new VarianceEquations(before));
        var track = new TrackWeights(before);
        for (int k = part; k < tracks(); k += PARTS) {
            SelectedTracks.Selected member = selected.members.get(k);
            track.load(member.track());
            sums.frames.add(track, member.run());
            sums.variances.add(track);
        }
        return sums;
    }

    private double[] given(IntFunction<LayerOverrides> overrides) {
        return IntStream.range(0, before.size())
                .mapToObj(overrides)
                .flatMapToDouble(layer -> {
                    Vector2 resolution = layer.resolution();
                    return DoubleStream.of(
                            resolution == null ? Double.NaN : resolution.u(),
                            resolution == null
                                    ? Double.NaN
                                    : before.axes().resolution(resolution).v(),
                            Objects.requireNonNullElse(layer.scattering(), Double.NaN));
                })
                .map(width -> width * width)
                .toArray();
    }

    /** Returns the number of tracks that were used. */
    public int tracks() {
        return selected.members.size();
    }

    /** Returns the number of a slot's clusters that are on them. */
    private int clusters(int slot) {
        return frames.clusters(slot);
    }

    double hitFraction(int slot) {
        return (double) clusters(slot) / tracks();
    }

    /** Returns the χ² by which the layers moved, for each track. */
    double moved() {
        return chi2.squaredLength(rigid.changes()) / tracks();
    }

    /** Returns the share by which the errors changed. */
    double varianceChange() {
        return variances.change(widths);
    }

    /** Returns the detector for the next iteration, with a share of the change in its errors. */
    Detector next(double share) {
        return variances.towards(placed(), widths, share);
    }

    /** Returns the detector as it was learned. */
    public Detector detector() {
        return variances.apply(placed(), widths);
    }

    private Detector placed() {
        var sensors = new ArrayList<>(before.sensors());
        for (int b = 0; b < layers.size(); b++) {
            Sensor sensor = sensors.get(layers.get(b).slot);
            sensors.set(layers.get(b).slot, sensor.at(rigid.placement(b).frame(sensor.face())));
        }
        return before.with(sensors::get);
    }

    /**
     * A detector with the errors of its widths.
     *
     * @param errors for each slot: those of its two resolutions and of its scattering, or NaN
     */
    public record Widths(Detector detector, List<double[]> errors) {}

    /** Returns the detector with the widths that the user gave, and the others fitted beside those. */
    public Widths refitWidths(IntFunction<LayerOverrides> overrides) {
        double[] given = given(overrides);
        VarianceFit.Solution solution = variances.solve(given);
        Arrays.setAll(solution.values(), k -> solution.values()[k] * (Double.isNaN(given[k]) ? selected.widening : 1));
        return new Widths(variances.apply(placed(), solution), variances.errors(solution, selected.widening));
    }

    /** Returns the placement of each slot that moved. */
    public SortedMap<Integer, Placement> placements() {
        var placements = new TreeMap<Integer, Placement>();
        IntStream.range(0, layers.size()).forEach(b -> placements.put(layers.get(b).slot, rigid.placement(b)));
        return placements;
    }

    /** Returns the fitted placement of each slot that moved. */
    public SortedMap<Integer, FittedPlacement> fittedPlacements() {
        Eigenmodes modes = rigid.modes();
        // A layer that is held in a wrong place looks like scattering, whose lens would then excuse it.
        NormalEquations strict = chi2(false);
        var fittedPlacements = new TreeMap<Integer, FittedPlacement>();
        for (int b = 0; b < layers.size(); b++) {
            int slot = layers.get(b).slot;
            boolean strained = rigid.misfit(b, strict) > Math.max(LEAST_STRAIN, STRAIN * clusters(slot));
            fittedPlacements.put(
                    slot,
                    new FittedPlacement(rigid.placement(b), modes.errors(b), rigid.rival(b), clusters(slot), strained));
        }
        return fittedPlacements;
    }

    /** Returns the moves that neither the tracks nor the layers that were held could fix. */
    public Set<WeakMode> weakModes() {
        var weak = EnumSet.noneOf(WeakMode.class);
        rigid.conventions().forEach(weak::add);
        if (new Gauge(before, layers, rigid.determined()).isTwistOpen(rigid.modes())) {
            weak.add(WeakMode.TWIST);
        }
        return weak;
    }
}
