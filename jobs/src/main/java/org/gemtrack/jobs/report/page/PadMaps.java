package org.gemtrack.jobs.report.page;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gemtrack.event.Pad;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.spectrum.Drawing;
import org.gemtrack.stats.Lattice;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/** Maps of each layer's pads, and the spectrum of any that is chosen. The page's pads.js draws them. */
public final class PadMaps {
    /** These keep a page under 10 MB for any detector. The spectra with most entries stay. */
    private static final int MOST_PADS = 100_000, MOST_BINS = 1_200_000;

    /**
     * A map. Each pad has in it a number for a colour scale, or else a word.
     *
     * @param aroundOne whether the scale is one of ratios
     */
    public record View(String id, String title, String scale, boolean aroundOne) {
        Map<String, Object> data() {
            return Map.of("id", id, "scale", scale, "aroundOne", aroundOne);
        }
    }

    private record Cell(Pad pad, @Nullable Vector2 place, List<Object> values, String remark, Drawing spectrum) {}

    final List<View> views;
    private final SortedMap<SensorId, List<Cell>> layers = new TreeMap<>();
    private final Map<SensorId, Drawing> sums = new HashMap<>();
    private final List<String> axes;
    private int pads;

    /** Takes the names of the two axes across the layers. */
    public PadMaps(List<String> axes, List<View> views) {
        this.axes = axes;
        this.views = views;
    }

    /** Takes a pad's value in each view. */
    public void add(
            SensorId layer, Pad pad, @Nullable Vector2 place, List<Object> values, String remark, Drawing spectrum) {
        if (pads++ < MOST_PADS) {
            layers.computeIfAbsent(layer, unused -> new ArrayList<>())
                    .add(new Cell(pad, place, values, remark, spectrum));
        }
    }

    /** Takes the spectrum that is shown until a pad is chosen. */
    public void addSum(SensorId layer, Drawing spectrum) {
        sums.put(layer, spectrum);
    }

    boolean hasSpectra() {
        return !sums.isEmpty();
    }

    /** Returns what is left out, or nothing. */
    String remark() {
        return pads > MOST_PADS
                ? String.format(Locale.ROOT, "The maps have the first %,d of %,d channels.", MOST_PADS, pads)
                : "";
    }

    Map<String, Object> data() {
        Set<Drawing> shown = Collections.newSetFromMap(new IdentityHashMap<>());
        long bins = 0;
        for (Drawing spectrum : layers.values().stream()
                .flatMap(List::stream)
                .map(Cell::spectrum)
                .sorted(Comparator.comparingLong(
                        spectrum -> -Arrays.stream(spectrum.counts()).sum()))
                .toList()) {
            bins += spectrum.counts().length;
            if (bins <= MOST_BINS) {
                shown.add(spectrum);
            }
        }
        var drawn = new ArrayList<Object>();
        layers.forEach((layer, cells) -> drawn.add(layer(layer, cells, shown)));
        return Map.of("views", views.stream().map(View::data).toList(), "layers", drawn);
    }

    /** Without places, channel and chip are the axes. */
    private Map<String, Object> layer(SensorId layer, List<Cell> cells, Set<Drawing> shown) {
        boolean placed = cells.stream().anyMatch(cell -> cell.place != null);
        Function<Cell, @Nullable Vector2> place =
                cell -> placed ? cell.place : new Vector2(number(cell.pad.channel()), number(cell.pad.chip()));
        List<Vector2> places = cells.stream()
                .flatMap(cell -> Stream.ofNullable(place.apply(cell)))
                .toList();
        var drawn = new ArrayList<Object>();
        for (Cell cell : cells) {
            Vector2 at = place.apply(cell);
            String name = cell.pad.show(layer).replaceFirst("layer \\S+ ", "");
            List<Float> where = at == null ? List.of() : List.of((float) at.u(), (float) at.v());
            boolean fits = shown.contains(cell.spectrum) || cell.spectrum.counts().length == 0;
            drawn.add(List.of(name, where, cell.values, cell.remark, fits ? spectrum(cell.spectrum) : List.of()));
        }
        var data = new TreeMap<String, Object>(Map.of("name", "layer " + layer, "placed", placed, "pads", drawn));
        data.put("axes", placed ? axes : List.of("channel", "chip"));
        data.put("size", List.of(size(places, 0), size(places, 1)));
        data.put("sum", spectrum(sums.getOrDefault(layer, Drawing.NONE)));
        return data;
    }

    private static int number(int part) {
        return part == Pad.NONE ? 0 : part;
    }

    /** Returns the usual step between rows or columns, or for pads on no lattice their share of the area. */
    private static double size(List<Vector2> places, int axis) {
        double[] at =
                places.stream().mapToDouble(place -> place.at(axis)).sorted().toArray();
        double span = at[at.length - 1] - at[0];
        Lattice lattice = Lattice.of(at);
        boolean strips =
                places.stream().map(place -> place.at(1 - axis)).distinct().count() < 3;
        return lattice.gaps() == 0 ? 1 : strips || lattice.repeats() ? lattice.step() : span / Math.sqrt(at.length);
    }

    private static List<Object> spectrum(Drawing drawing) {
        return List.of(drawing.firstBin(), drawing.step(), drawing.counts(), drawing.fitted());
    }
}
