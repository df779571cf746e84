package org.gemtrack.jobs.study;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.fit.Method;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.fit.Workspace;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.report.Chart;
import org.gemtrack.jobs.report.StudyPage;
import org.gemtrack.shape.Circle;
import org.gemtrack.shape.Line;
import org.gemtrack.shape.RegressionLine;
import org.gemtrack.shape.Shape;
import org.gemtrack.sim.FreeTracks;
import org.gemtrack.sim.Matching;
import org.gemtrack.sim.SimulatedEvent;
import org.jspecify.annotations.Nullable;

/**
 * The paper's studies, by both methods. Seeds are fixed, so only the times change from run to run.
 *
 * @param fraction the share of each study's events to simulate
 */
public record Studies(double fraction) {
    private static final String PAPER = "paper", ROBUST = "robust";
    private static final int MIN_HITS = 8;

    public void write(OutputFolder output, Console console) throws IOException {
        var manifest = new Manifest("study");
        var page = new StudyPage(output);
        for (Study study : all()) {
            console.progress("%s", study.title);
            page.add(study.title, study.method, study.charts.get());
        }
        page.write();
        manifest.put("fraction", fraction);
        output.publish(manifest);
    }

    private record Study(String title, String method, Supplier<List<Chart>> charts) {}

    private List<Study> all() {
        return List.of(
                new Study(
                        "Isotropy and line fits",
                        "Left: " + events(200)
                                + " pairs of tracks 30° apart at each angle, with 20 hits of resolution 0.5 over a length of 80. The paper: LRMM fails on vertical lines, and GEM does not. Right: "
                                + events(2000)
                                + " single tracks at any angle for each size. The paper: Refsplit's slope is within 7e-6 of the exact fit's.",
                        () -> List.of(isotropy(), lineFits())),
                new Study(
                        "Angular resolution and noise",
                        "Left: the least opening, to 0.1°, at which half of " + events(100)
                                + " such pairs give two tracks. The robust method has no scale criterion. Right: "
                                + events(300)
                                + " events of two lines of 20 hits at each level, with a scale criterion of 30. The paper: noise is harmless to 15%, and intractable near 20%.",
                        () -> List.of(angularResolution(), noise())),
                new Study(
                        "Counting tracks",
                        events(2000)
                                + " mixtures of each size, of lines of 20 hits, with a scale criterion of 100. The paper: removing degenerate lines helps much, and removing duplicates a little.",
                        () -> List.of(counts())),
                new Study(
                        "The cost of UFit",
                        events(20)
                                + " mixtures of lines and arcs of each size. The paper: 14, 30 and 62 GEM calls for 3, 4 and 5 tracks. It takes more when it needs a shape too many, up to the cap of 126.",
                        this::ufit));
    }

    private int events(int full) {
        return (int) Math.ceil(fraction * full);
    }

    private double mean(int full, IntToDoubleFunction ofEvent) {
        return IntStream.range(0, events(full)).mapToDouble(ofEvent).average().orElseThrow();
    }

    private double percent(int full, IntPredicate holds) {
        return mean(full, event -> holds.test(event) ? 100 : 0);
    }

    private static TrackFinder robust(double resolution, Shape... shapes) {
        return TrackFinder.of(shapes).resolution(resolution).minHits(MIN_HITS);
    }

    private static TrackFinder paper(double resolution, Shape... shapes) {
        return robust(resolution, shapes).method(Method.PAPER);
    }

    private static double[] range(int first, int last, int step) {
        return DoubleStream.iterate(first, x -> x <= last, x -> x + step).toArray();
    }

    private Chart isotropy() {
        Function<TrackFinder, DoubleUnaryOperator> found = finder -> degrees -> percent(
                200,
                event -> TrackFan.miss(
                                finder.find(new TrackFan(20, List.of(degrees, degrees + 30)).event(event)), degrees)
                        < 1);
        return new Chart(
                        "isotropy",
                        "The first track, found within 1°",
                        "its angle to x (degrees)",
                        "events (%)",
                        range(0, 180, 5))
                .measure(
                        "LRMM",
                        found.apply(
                                paper(TrackFan.RESOLUTION, RegressionLine.FIT).components(2)))
                .measure(PAPER, found.apply(paper(TrackFan.RESOLUTION, Line.FIT).components(2)))
                .measure(ROBUST, found.apply(robust(TrackFan.RESOLUTION, Line.FIT)));
    }

    private Chart lineFits() {
        TrackFinder exact = paper(TrackFan.RESOLUTION, Line.EXACT).components(1),
                refsplit = paper(TrackFan.RESOLUTION, Line.REFSPLIT).components(1);
        return new Chart("line-fits", "Angular error of one line", "hits", "rms (degrees)", 10, 20, 40, 60, 80, 100)
                .measure("exact", hits -> rmsMiss(exact, hits, null))
                .measure("Refsplit", hits -> rmsMiss(refsplit, hits, null))
                .measure(
                        ROBUST,
                        hits -> rmsMiss(robust(TrackFan.RESOLUTION, Line.FIT).components(1), hits, null))
                .measure("Refsplit against exact", hits -> rmsMiss(refsplit, hits, exact));
    }

    /** Measures from another fit's direction, or else from the truth. */
    private double rmsMiss(TrackFinder finder, double hits, @Nullable TrackFinder reference) {
        return Math.sqrt(mean(2000, index -> {
            Hits event = new TrackFan((int) hits, List.of((double) index)).event(index);
            double wanted = reference == null
                    ? index
                    : TrackFan.heading(reference.find(event).tracks().get(0));
            return Math.pow(TrackFan.miss(finder.find(event), wanted), 2);
        }));
    }

    private Chart angularResolution() {
        double ofRobust = leastOpening(robust(TrackFan.RESOLUTION, Line.FIT));
        String title = "Telling two tracks apart";
        return new Chart("angular-resolution", title, "scale criterion", "least opening (degrees)", range(10, 100, 10))
                .measure(
                        PAPER,
                        scale -> leastOpening(
                                paper(TrackFan.RESOLUTION, Line.FIT).scaleCriterion(scale)))
                .measure(ROBUST, scale -> ofRobust);
    }

    private double leastOpening(TrackFinder finder) {
        double joined = 0, apart = 90;
        while (apart - joined > 0.1) {
            double opening = (joined + apart) / 2;
            IntFunction<Hits> pair =
                    event -> new TrackFan(20, List.of(37.0 * event, 37.0 * event + opening)).event(event);
            if (percent(100, event -> finder.find(pair.apply(event)).tracks().size() >= 2) >= 50) {
                apart = opening;
            } else {
                joined = opening;
            }
        }
        return apart;
    }

    private Chart noise() {
        Function<TrackFinder, DoubleUnaryOperator> perfect = finder -> level -> percent(300, index -> {
            SimulatedEvent event = FreeTracks.of(2, 0.1, "line")
                    .tracks(2, 2)
                    .noise(level / 100)
                    .event(1, index);
            return Matching.of(event, finder.find(event.hits())).isPerfect();
        });
        return new Chart("noise", "Both tracks found, and no other", "noise (% of hits)", "events (%)", range(0, 70, 5))
                .measure(PAPER, perfect.apply(paper(0.1, Line.FIT)))
                .measure(ROBUST, perfect.apply(robust(0.1, Line.FIT)));
    }

    private Chart counts() {
        Function<TrackFinder, DoubleUnaryOperator> wrong = finder -> size -> percent(
                2000,
                index ->
                        finder.find(mixture((int) size, index, "line")).tracks().size() != (int) size);
        TrackFinder paper = paper(0.1, Line.FIT).scaleCriterion(100);
        return new Chart(
                        "track-counts",
                        "Mixtures with a wrong number of tracks",
                        "true tracks",
                        "events (%)",
                        range(1, 8, 1))
                .measure("paper: raw", wrong.apply(paper.minHits(2).paperCleaning(false, false)))
                .measure("without degenerates", wrong.apply(paper.paperCleaning(true, false)))
                .measure("and duplicates", wrong.apply(paper))
                .measure(ROBUST, wrong.apply(robust(0.1, Line.FIT)));
    }

    private static Hits mixture(int size, int index, String... shapes) {
        return FreeTracks.of(2, 0.1, shapes)
                .tracks(size, size)
                .event(size, index)
                .hits();
    }

    /** On one core, after some events to warm up. */
    private List<Chart> ufit() {
        double[] sizes = range(1, 6, 1);
        Chart calls = new Chart("ufit-calls", "GEM calls", "true tracks", "mean calls", sizes).logarithmic();
        Chart times = new Chart("ufit-time", "Time", "true tracks", "ms an event", sizes).logarithmic();
        new TreeMap<>(Map.of(
                        PAPER,
                        paper(0.1, Line.FIT, Circle.FIT).scaleCriterion(100),
                        ROBUST,
                        robust(0.1, Line.FIT, Circle.FIT)))
                .forEach((method, finder) -> {
                    Workspace workspace = finder.workspace();
                    IntStream.range(0, events(200))
                            .forEach(index -> workspace.find(mixture(1, index, "line", "circle")));
                    double[] meanCalls = new double[sizes.length], milliseconds = new double[sizes.length];
                    for (int row = 0; row < sizes.length; row++) {
                        int size = (int) sizes[row];
                        long start = System.nanoTime();
                        IntFunction<Hits> event = index -> mixture(size, index, "line", "circle");
                        meanCalls[row] = mean(
                                20, index -> workspace.find(event.apply(index)).gemCalls());
                        milliseconds[row] = (System.nanoTime() - start) / 1e6 / events(20);
                    }
                    calls.add(method, meanCalls);
                    times.add(method, milliseconds);
                });
        return List.of(calls, times);
    }
}
