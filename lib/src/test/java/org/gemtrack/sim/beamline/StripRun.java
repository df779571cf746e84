package org.gemtrack.sim.beamline;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.align.Aligner;
import org.gemtrack.align.Alignment;
import org.gemtrack.align.Anchors;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.Track;
import org.gemtrack.survey.Showers;
import org.gemtrack.survey.Strips;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.tracking.Tracker;
import org.gemtrack.tracking.TrackingRules;

/** Some events of strips, aligned and tracked as a job would. */
public record StripRun(List<Rig.Shot> shots, List<Readout> events, Alignment alignment) {
    public static StripRun of(List<Rig.Shot> shots) {
        List<Readout> events = readouts(shots);
        return new StripRun(shots, events, Aligner.align(events, Description.blank(Stack.SPACE), Anchors.NONE));
    }

    /** Gives every layer x and y strips. */
    public static List<Rig.Shot> crossed(List<Rig.Shot> shots) {
        Set<Integer> all = IntStream.range(0, 20).boxed().collect(Collectors.toSet());
        return shots.stream().map(shot -> shot.asStrips(all, all)).toList();
    }

    public static List<Rig.Shot> fire(BeamTest test, int events) {
        return IntStream.range(0, events)
                .mapToObj(index -> test.event(index).shot())
                .toList();
    }

    public static List<Readout> readouts(List<Rig.Shot> shots) {
        List<Readout> read = shots.stream()
                .map(shot -> Readout.of(Stack.readout(shot.hits(), Stack.SPACE)
                        .hits()
                        .withEnergies(shot.hits().stream()
                                .mapToDouble(Rig.Hit::charge)
                                .toArray())))
                .toList();
        Strips strips = Strips.of(read, Stack.SPACE);
        return read.stream().map(event -> strips.sorted(event, Stack.SPACE)).toList();
    }

    public Tracker tracker() {
        Detector detector = alignment.detector();
        int fewest = alignment.rules().fewestLayers();
        Setup setup = Stack.setup(
                detector, TrackingRules.SearchMethod.LAYERS, alignment.rules().tails());
        return new Tracker(new Setup(
                alignment.conditions(),
                setup.rules().with(setup.rules().finder().minHits(fewest).minLayers(fewest)),
                new Showers(detector, Map.of(), () -> events),
                null));
    }

    /** Returns the particle that has 70% of a track's hits, or else -1. */
    public static int owner(Rig.Shot shot, Track track) {
        return Arrays.stream(track.hits())
                .mapToObj(hit -> shot.hits().get(hit).particle())
                .collect(Collectors.groupingBy(particle -> particle, Collectors.counting()))
                .entrySet()
                .stream()
                .filter(count -> count.getValue() >= 0.7 * track.size())
                .mapToInt(Map.Entry::getKey)
                .findAny()
                .orElse(-1);
    }

    /** Of the particles with clusters of their own in so many sensors: the share that has a track. Of the tracks: the share that has no particle. Of the events: the share of showers. */
    public record Score(double found, double fakes, double showers) {}

    public Score score(List<Rig.Shot> some, int sensors) {
        Tracker tracker = tracker();
        List<Readout> read = readouts(some);
        var found = new IntSummaryStatistics();
        var fakes = new IntSummaryStatistics();
        var showers = new IntSummaryStatistics();
        for (int k = 0; k < some.size(); k++) {
            Rig.Shot shot = some.get(k);
            TrackedEvent event = tracker.track(read.get(k));
            List<Integer> owners =
                    event.tracks().stream().map(track -> owner(shot, track)).toList();
            owners.forEach(owner -> fakes.accept(owner < 0 ? 1 : 0));
            showers.accept(event.isShower() ? 1 : 0);
            LayerClusters clusters = event.clusters();
            IntStream.range(0, shot.particles().size())
                    .filter(particle -> IntStream.range(0, clusters.inLayers())
                                    .filter(cluster -> Arrays.stream(clusters.hitsOf(cluster))
                                            .allMatch(
                                                    hit -> shot.hits().get(hit).particle() == particle))
                                    .count()
                            >= sensors)
                    .forEach(particle -> found.accept(owners.contains(particle) ? 1 : 0));
        }
        return new Score(found.getAverage(), fakes.getAverage(), showers.getAverage());
    }
}
