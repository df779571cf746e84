package org.gemtrack.align.fine;

import java.util.ArrayList;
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
import org.gemtrack.detector.Known;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Sensor;

/** One round of the fine alignment: from the tracks found with a detector to a better detector. */
public final class Round {
    /** Sums are made in a fixed number of parts, so the number of cores changes nothing. */
    private static final int PARTS = 4;

    /** A layer is strained if it leaves this much χ² for each cluster, and at least so much in all. */
    private static final double STRAIN = 0.3, LEAST_STRAIN = 100;

    /** In a narrow parallel beam, coarse pads beat against each other, and a false tilt can gain this χ² for each track. */
    private static final double ALIASING = 0.02;

    private final Detector before;
    private final Bundle bundle;
    private final FrameSums frames;
    private final List<Body> bodies;
    private final Quadratic chi2;
    private final RigidFit rigid;
    private final Variances variances;
    private final Variances.Solution widths;

    private record Sums(FrameSums frames, VarianceSums variances) {}

    /** Takes the last placements of the slots that are to move. */
    Round(Detector before, SortedMap<Integer, Placement> moving, Bundle bundle, Task task) {
        this.before = before;
        this.bundle = bundle;
        List<Sums> parts =
                IntStream.range(0, PARTS).parallel().mapToObj(this::sum).toList();
        frames = parts.stream().map(Sums::frames).reduce(FrameSums::add).orElseThrow();
        Quadratic likelihood = parts.stream()
                .map(part -> part.variances.sums)
                .reduce(Quadratic::add)
                .orElseThrow();
        bodies = moving.entrySet().stream()
                .map(entry -> new Body(
                        before, entry.getKey(), entry.getValue(), task.known().apply(entry.getKey())))
                .toList();
        chi2 = frames.chi2()
                .of(bodies.stream()
                        .flatMapToInt(body ->
                                IntStream.range(FrameSums.NUMBERS * body.slot, FrameSums.NUMBERS * (body.slot + 1)))
                        .toArray());
        double aliasing = bodies.stream().anyMatch(body -> before.isCoarse(body.slot)) ? ALIASING * tracks() : 0;
        rigid = new RigidFit(
                bodies,
                chi2,
                aliasing,
                free -> new Gauge(before, bodies, free).demands(bundle.firstDirection(), task.beam()));
        variances = new Variances(before, likelihood.mirrored(), task.finest());
        widths = variances.solve(given(slot -> Known.NOTHING));
    }

    private Sums sum(int part) {
        var sums = new Sums(new FrameSums(before, bundle), new VarianceSums(before));
        var track = new TrackWeights(before);
        for (int k = part; k < tracks(); k += PARTS) {
            Bundle.Member member = bundle.members.get(k);
            track.load(member.track());
            sums.frames.add(track, member.run());
            sums.variances.add(track);
        }
        return sums;
    }

    private double[] given(IntFunction<Known> known) {
        return IntStream.range(0, before.size())
                .mapToObj(known)
                .flatMapToDouble(layer -> {
                    Pair resolution = layer.resolution();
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
        return bundle.members.size();
    }

    /** Returns the number of a slot's clusters that are on them. */
    private int clusters(int slot) {
        return frames.clusters(slot);
    }

    double share(int slot) {
        return (double) clusters(slot) / tracks();
    }

    /** Returns the χ² by which the layers moved, for each track. */
    double moved() {
        return new Quadratic(chi2.curvature(), new double[chi2.size()]).at(rigid.changes()) / tracks();
    }

    /** Returns the share by which the errors changed. */
    double narrowed() {
        return variances.change(widths);
    }

    /** Returns the detector for the next round, with a share of the change in its errors. */
    Detector next(double share) {
        return variances.towards(placed(), widths, share);
    }

    /** Returns the detector as it was learned. */
    public Detector detector() {
        return variances.apply(placed(), widths);
    }

    private Detector placed() {
        var sensors = new ArrayList<>(before.sensors());
        for (int b = 0; b < bodies.size(); b++) {
            Sensor sensor = sensors.get(bodies.get(b).slot);
            sensors.set(bodies.get(b).slot, sensor.at(rigid.placement(b).frame(sensor.face())));
        }
        return before.with(sensors::get);
    }

    /**
     * A detector with the errors of its widths.
     *
     * @param errors for each slot: those of its two resolutions and of its scattering, or NaN
     */
    public record Settled(Detector detector, List<double[]> errors) {}

    /** Returns the detector with the widths that the user gave, and the others fitted beside those. */
    public Settled settled(IntFunction<Known> known) {
        Variances.Solution solution = variances.solve(given(known));
        return new Settled(variances.apply(placed(), solution), variances.errors(solution));
    }

    /** Returns the placement of each slot that moved. */
    public SortedMap<Integer, Placement> placements() {
        var placements = new TreeMap<Integer, Placement>();
        IntStream.range(0, bodies.size()).forEach(b -> placements.put(bodies.get(b).slot, rigid.placement(b)));
        return placements;
    }

    /** Returns the pose of each slot that moved. */
    public SortedMap<Integer, Pose> poses() {
        Modes modes = rigid.modes();
        var poses = new TreeMap<Integer, Pose>();
        for (int b = 0; b < bodies.size(); b++) {
            int slot = bodies.get(b).slot;
            boolean strained = rigid.misfit(b) > Math.max(LEAST_STRAIN, STRAIN * clusters(slot));
            poses.put(slot, new Pose(rigid.placement(b), modes.errors(b), rigid.rival(b), clusters(slot), strained));
        }
        return poses;
    }

    /** Returns the moves that neither the tracks nor the layers that were held could fix. */
    public Set<Blindness> blindness() {
        var blind = EnumSet.noneOf(Blindness.class);
        rigid.conventions().forEach(blind::add);
        if (new Gauge(before, bodies, rigid.determined()).isTwistOpen(rigid.modes())) {
            blind.add(Blindness.TWIST);
        }
        return blind;
    }
}
