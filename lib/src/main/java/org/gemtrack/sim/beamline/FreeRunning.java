package org.gemtrack.sim.beamline;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.gemtrack.stats.Vector2;

/** A telescope of six planes of 55 µm pixels that has no trigger. Each plane is late by up to 20 µs, and weak signals are later still. Times are in ns. */
public final class FreeRunning implements Serializable {
    public static final double JITTER = 2, WALK = 20_000;

    private static final int LAYERS = 6;
    private static final double SPACING = 4000, LONGEST_DELAY = 20_000;

    /** Slots of time overlap so many others, so that particles come at random. */
    private static final int OVERLAP = 16;

    /** Since 1970, which is more than a double holds. */
    private static final long START = 1_800_000_000_000_000_000L;

    private final long seed;
    private final Rig rig;
    private final double[] delays;

    /** A hit with its time as it was read, and the number and the true time of its particle. Noise has the number -1. */
    public record TimedHit(Rig.Hit hit, long time, long particle, long passed) {}

    public FreeRunning(long seed) {
        this.seed = seed;
        var planes = new Planes(seed);
        IntStream.range(0, LAYERS).forEach(layer -> planes.add(40 * layer, new Vector2(0.055, 0.055), 1e-4, 0));
        delays = new SplittableRandom(seed).doubles(LAYERS, 0, LONGEST_DELAY).toArray();
        rig = planes.analog(1, new FrontEnd(0.008, 10_000, 1000, false));
    }

    public double delay(int layer) {
        return delays[layer];
    }

    /** Returns the hits of one slot of time, which has one particle on average. */
    public List<TimedHit> hits(long slot) {
        RandomGenerator random = ParticleGunTest.random(seed, slot);
        Rig.Shot shot = rig.fire(random);
        LongSupplier moment = () -> START + (long) (SPACING * (slot + random.nextDouble(OVERLAP)));
        long[] passed =
                LongStream.generate(moment).limit(shot.particles().size()).toArray();
        return shot.hits().stream()
                .map(hit -> {
                    boolean noise = hit.particle() == Rig.NOISE;
                    long time = noise ? moment.getAsLong() : passed[hit.particle()];
                    return new TimedHit(
                            hit,
                            time + Math.round(random.nextGaussian(delays[hit.layer()] + WALK / hit.charge(), JITTER)),
                            noise ? Rig.NOISE : OVERLAP * slot + hit.particle(),
                            time);
                })
                .toList();
    }

    /** Returns each layer's delay, time walk and time resolution, as the text of a CSV file. */
    public String truth() {
        return IntStream.range(0, LAYERS)
                .mapToObj(
                        layer -> String.format(Locale.ROOT, "%d,%.2f,%.0f,%.0f\n", layer, delays[layer], WALK, JITTER))
                .collect(Collectors.joining("", "layer,delay,time_walk,time_resolution\n", ""));
    }
}
