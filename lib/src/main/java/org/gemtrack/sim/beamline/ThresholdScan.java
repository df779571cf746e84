package org.gemtrack.sim.beamline;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import org.gemtrack.gem.Event;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;

/**
 * A run at each of five thresholds of a sensor with 50 µm pixels, which is layer 3 in a telescope of six slow planes.
 * It sees only the two particles in five that are in time, as does the fast plane behind the telescope, layer 7.
 */
public final class ThresholdScan implements ParticleGunTest {
    private static final List<Double> THRESHOLDS = List.of(500.0, 1000.0, 1500.0, 2000.0, 3000.0);
    private static final int SENSOR = 3, REFERENCE = 7;
    private static final double IN_TIME = 0.4, DIFFUSION = 0.008, MPV = 5000;

    /** The crossings that a run's truth is counted from. */
    private static final int TRIALS = 100_000;

    private final long seed, events;
    private final List<TruePlane> planes;

    public ThresholdScan(long seed, long events) {
        this.seed = seed;
        this.events = events;
        planes = new Planes(seed)
                .thin(0, 100, 200)
                .add(230, new Vector2(0.05, 0.05), 1.5e-4, 0)
                .thin(260, 360, 460)
                .add(520, new Vector2(0.25, 0.05), 4e-4, 0)
                .all;
    }

    private static FrontEnd sensor(int run) {
        return new FrontEnd(DIFFUSION, MPV, THRESHOLDS.get(run), true);
    }

    @Override
    public Event event(long index) {
        int run = (int) (index * THRESHOLDS.size() / events);
        Rig rig = Planes.rig(
                planes, Map.of(SENSOR, sensor(run), REFERENCE, new FrontEnd(0.004, 4 * MPV, 2000, true)), IN_TIME);
        return new Event(run + 1, index, rig.fire(ParticleGunTest.random(seed, index)));
    }

    /** Has each run's threshold, and the sensor's efficiency, mean cluster size and median charge. */
    @Override
    public String truth() {
        var text = new StringBuilder("run,threshold,efficiency,cluster_size,charge\n");
        var random = new SplittableRandom(seed);
        for (int run = 0; run < THRESHOLDS.size(); run++) {
            var clusters = new ArrayList<DoubleSummaryStatistics>();
            for (int trial = 0; trial < TRIALS; trial++) {
                var pixels = new DoubleSummaryStatistics();
                Rig.collect(
                        planes.get(SENSOR),
                        sensor(run),
                        random.nextDouble(),
                        random.nextDouble(),
                        sensor(run).charge(random),
                        0,
                        hit -> pixels.accept(hit.charge()));
                if (pixels.getCount() > 0) {
                    clusters.add(pixels);
                }
            }
            text.append(String.format(
                    Locale.ROOT,
                    "%d,%.0f,%.4f,%.3f,%.0f\n",
                    run + 1,
                    THRESHOLDS.get(run),
                    Planes.EFFICIENCY * clusters.size() / TRIALS,
                    clusters.stream()
                            .mapToLong(DoubleSummaryStatistics::getCount)
                            .average()
                            .orElse(0),
                    Quantiles.median(clusters.stream().mapToDouble(DoubleSummaryStatistics::getSum))));
        }
        return text.toString();
    }
}
