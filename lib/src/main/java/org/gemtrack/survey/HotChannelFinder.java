package org.gemtrack.survey;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Face;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Outline;
import org.gemtrack.stats.FalseAlarm;
import org.gemtrack.stats.Lattice;
import org.gemtrack.stats.Vector2;
import org.hipparchus.special.Gamma;

/**
 * Finds the channels of a layer that fire by themselves: those with surely several times the strays that their neighbours
 * lead one to expect. A stray is a hit on no track. The counts may be those of a sample or of whole runs.
 */
public final class HotChannelFinder {
    /** How many times its neighbours' strays make a channel hot: before tracks are known, and with aligned tracks. */
    public static final double BEFORE_TRACKS = 5, WITH_TRACKS = 3;

    /** The same where nothing was aligned, or a channel is to lose its constant, which needs more evidence. */
    public static final double NOISY = 10;

    /** A hot channel also has this many times its neighbours' hits. A tilted beam's are strays where it leaves the stack. */
    private static final double BUSY = 1.5;

    /** With a smaller share of its hits on tracks, a layer is out of line, and its strays are the beam. */
    private static final double IN_LINE = 0.02;

    /** No pad with fewer hits is worth finding a sample's tracks for. */
    private static final int FEWEST_HITS = 16;

    /** A channel's hits, and those of them that are strays. */
    public record Count(Channel channel, long hits, long strays) {}

    private final List<Count> counts;
    private final Face face;
    private final boolean pixels;

    /** Takes whether the channels are the pixels of the face's lattice, so that one without a count had no hit. */
    HotChannelFinder(List<Count> counts, Face face, boolean pixels) {
        this.counts = counts;
        this.face = face;
        this.pixels = pixels;
    }

    /** Takes numbered channels, which are pixels if their places say so. */
    public static HotChannelFinder ofPads(List<Count> all) {
        List<Count> placed =
                all.stream().filter(count -> !Double.isNaN(count.channel.u())).toList();
        double[] us =
                placed.stream().mapToDouble(count -> count.channel.u()).sorted().toArray();
        double[] vs =
                placed.stream().mapToDouble(count -> count.channel.v()).sorted().toArray();
        Lattice columns = Lattice.of(us), rows = Lattice.of(vs);
        if (!columns.isRegular() || !(rows.isRegular() || rows.gaps() == 0)) {
            return new HotChannelFinder(
                    all, new Face(0, Vector2.ZERO, Vector2.ZERO, new Outline(Vector2.ZERO, Vector2.ZERO)), false);
        }
        var pitch = new Vector2(columns.step(), rows.step());
        Vector2 low = new Vector2(us[0], vs[0]), high = new Vector2(us[us.length - 1], vs[vs.length - 1]);
        return new HotChannelFinder(
                placed, new Face(0, Vector2.ZERO, pitch, new Outline(low, high).grown(pitch.times(0.5))), true);
    }

    /** Tells whether any numbered channel of a sample has enough hits to be hot. */
    public static boolean mayHaveHotPads(List<Readout> sample) {
        var counts = new HashMap<Long, Integer>();
        return sample.stream()
                .anyMatch(event -> IntStream.range(0, event.hits().size())
                        .filter(hit -> Pad.isChannel(event.pad(hit)))
                        .mapToLong(hit -> Key.mix(event.pad(hit)) + event.hits().layer(hit))
                        .anyMatch(pad -> counts.merge(pad, 1, Integer::sum) >= FEWEST_HITS));
    }

    /** For counts taken before any track. A patch that holds most of the layer's hits is a beam of a few pads, and is spared. */
    List<Channel> hotApartFromBeam() {
        List<Count> hot = standingOut(BEFORE_TRACKS);
        var others = new Neighbourhood(hot, count -> 1, face, pixels);
        // The corner of a patch has eight others within two pads.
        Set<Count> patch = hot.stream()
                .filter(count -> pixels && others.within(count.channel, 2) >= 8)
                .collect(Collectors.toSet());
        boolean beam = 2 * sum(patch, Count::hits) > sum(counts, Count::hits);
        return hot.stream()
                .filter(count -> !(beam && patch.contains(count)))
                .map(Count::channel)
                .sorted()
                .toList();
    }

    /** For counts taken with tracks. A pad that holds a thin beam has many strays too, but still more hits on tracks than its neighbours. */
    public List<Channel> hotAmongStrays(double factor) {
        if (sum(counts, Count::strays) >= (1 - IN_LINE) * sum(counts, Count::hits)) {
            return List.of();
        }
        List<Count> suspects = standingOut(factor);
        if (suspects.isEmpty()) {
            return List.of();
        }
        var hits = new Neighbourhood(counts, Count::hits, face, pixels);
        var onTracks = new Neighbourhood(counts, count -> count.hits - count.strays, face, pixels);
        suspects.forEach(hits::remove);
        return suspects.stream()
                .filter(count -> count.hits > BUSY * hits.expected(count))
                .filter(count -> count.hits - count.strays <= FEWEST_HITS + 2 * NOISY * onTracks.expected(count))
                .map(Count::channel)
                .sorted()
                .toList();
    }

    /** Returns the channels whose hits are mostly strays, and surely more than some times their neighbours'. */
    private List<Count> standingOut(double factor) {
        var strays = new Neighbourhood(counts, Count::strays, face, pixels);
        List<Count> candidates = counts.stream()
                .filter(count -> count.strays > factor && 2 * count.strays > count.hits)
                .collect(Collectors.toCollection(ArrayList::new));
        var hot = new ArrayList<Count>();
        // The inside of a hot patch stands out only once its rim is gone.
        for (boolean more = true; more; ) {
            Set<Count> found = candidates.stream()
                    .filter(count -> isSurelyMore(count.strays, factor * strays.expected(count), strays.channels()))
                    .collect(Collectors.toSet());
            found.forEach(strays::remove);
            candidates.removeAll(found);
            more = hot.addAll(found);
        }
        return hot;
    }

    /** The Poisson probability of so many or more, times the number of channels that had the chance. */
    private static boolean isSurelyMore(long count, double limit, double channels) {
        return count > limit && Gamma.regularizedGammaP((double) count, limit) * channels < FalseAlarm.PROBABILITY;
    }

    private static long sum(Collection<Count> some, ToLongFunction<Count> value) {
        return some.stream().mapToLong(value).sum();
    }
}
