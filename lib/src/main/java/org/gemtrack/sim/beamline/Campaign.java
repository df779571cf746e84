package org.gemtrack.sim.beamline;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.gemtrack.gem.Event;
import org.gemtrack.stats.Vector2;

/**
 * Runs of a telescope of six planes, to which things happen. In each eight runs, a plane is moved before the third, and one
 * has hot pixels in the fourth. One jumps within the fifth, falls an event behind in the sixth, is off for a time in the
 * seventh, and creeps in the eighth. Layer 5 measures charge, and has less gain in the last three.
 */
public final class Campaign implements ParticleGunTest {
    private static final int CYCLE = 8, LAYERS = 6, ANALOG = 5, HOT_PIXELS = 20;

    /** The shares of a run at which a fault begins, and at which a layer that is off is back. */
    private static final double BEGINS = 0.4, ENDS = 0.7;

    private static final double GAIN = 0.94;
    private static final Vector2 MOVE = new Vector2(0.5, -0.3),
            JUMP = new Vector2(-0.1, 0.08),
            CREEP = new Vector2(0.03, 0.02);

    private enum Fault {
        NONE,
        MOVED,
        HOT,
        JUMP,
        LATE,
        OFF,
        CREEP
    }

    private static final List<Fault> STORY =
            List.of(Fault.NONE, Fault.NONE, Fault.MOVED, Fault.HOT, Fault.JUMP, Fault.LATE, Fault.OFF, Fault.CREEP);

    private final long seed, events;
    private final int runs;
    private final List<TruePlane> start;

    /** By run and layer: how far it has come by the start of the run. */
    private final List<List<Vector2>> shifts = new ArrayList<>();

    public Campaign(long seed, long events, int runs) {
        this.seed = seed;
        this.events = events;
        this.runs = runs;
        start = new Planes(seed).thin(0, 60, 120, 240, 300, 360).all;
        var now = new ArrayList<>(Collections.nCopies(LAYERS, Vector2.ZERO));
        for (int run = 0; run < runs; run++) {
            shifts.add(List.copyOf(now));
            now.set(victim(run), now.get(victim(run)).plus(move(run, 1)));
        }
    }

    private static Fault fault(int run) {
        return STORY.get(run % CYCLE);
    }

    private static int victim(int run) {
        return (run + run / CYCLE) % LAYERS;
    }

    /** Returns how far a run's victim has moved at some share of it. It goes back in the next round, so that it stays in the beam. */
    private static Vector2 move(int run, double share) {
        Vector2 move = switch (fault(run)) {
            case MOVED -> MOVE;
            case JUMP -> share >= BEGINS ? JUMP : Vector2.ZERO;
            case CREEP -> CREEP.times(share);
            default -> Vector2.ZERO;
        };
        return move.times(run / (2 * CYCLE) % 2 == 0 ? 1 : -1);
    }

    private static double gain(int run) {
        return run % CYCLE < STORY.indexOf(Fault.LATE) ? 1 : GAIN;
    }

    private long first(int run) {
        return (run * events + runs - 1) / runs;
    }

    /** Returns the number of the event at some share of a run. */
    private long number(int run, double share) {
        return (long) Math.ceil(share * (first(run + 1) - first(run)));
    }

    @Override
    public Event event(long index) {
        int run = (int) (index * runs / events);
        long number = index - first(run);
        Rig.Shot shot = shot(run, index);
        var hits = new ArrayList<>(shot.hits());
        boolean begun = number >= number(run, BEGINS), late = begun && fault(run) == Fault.LATE;
        if (late || (begun && fault(run) == Fault.OFF && number < number(run, ENDS))) {
            hits.removeIf(hit -> hit.layer() == victim(run));
        }
        if (late && number > number(run, BEGINS)) {
            shot(run, index - 1).hits().stream()
                    .filter(hit -> hit.layer() == victim(run))
                    .forEach(hit ->
                            hits.add(new Rig.Hit(hit.layer(), hit.x(), hit.y(), hit.z(), hit.charge(), Rig.NOISE)));
        }
        return new Event(run + 1L, number, new Rig.Shot(shot.particles(), hits));
    }

    private Rig.Shot shot(int run, long index) {
        double share = (double) (index - first(run)) / (first(run + 1) - first(run));
        var places = new SplittableRandom(run);
        List<Vector2> hot = Stream.generate(() -> new Vector2(places.nextDouble(-5, 5), places.nextDouble(-4, 4)))
                .limit(fault(run) == Fault.HOT ? HOT_PIXELS : 0)
                .toList();
        List<TruePlane> truth = start.stream()
                .map(plane -> plane.shifted(shifts.get(run).get(plane.layer()), 0))
                .map(plane -> plane.layer() == victim(run)
                        ? plane.shifted(move(run, share), 0).withHot(hot)
                        : plane)
                .toList();
        return Planes.rig(truth, Map.of(ANALOG, new FrontEnd(0.004, 5000 * gain(run), 100, false)), 1)
                .fire(ParticleGunTest.random(seed, index));
    }

    /** Has the first event of each change, in the words of the table of conditions. */
    @Override
    public String truth() {
        var text = new StringBuilder("run,event,layer,change\n");
        for (int run = 0; run < runs; run++) {
            String start = run + 1 + ",0,", within = run + 1 + "," + number(run, BEGINS) + ",";
            text.append(
                    switch (fault(run)) {
                        case NONE -> "";
                        case MOVED, CREEP -> start + victim(run) + ",moved\n";
                        case HOT -> start + victim(run) + ",channels\n";
                        case JUMP -> within + victim(run) + ",moved\n";
                        case LATE -> within + victim(run) + ",out_of_step\n";
                        case OFF -> within + victim(run) + ",off\n";
                    });
            text.append(run > 0 && gain(run) != gain(run - 1) ? start + ANALOG + ",gain\n" : "");
        }
        return text.toString();
    }
}
