package org.gemtrack.jobs.report.page;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** Plotly's nested attributes, set by dotted paths such as {@code marker.color}. */
public final class Attributes {
    private final Map<String, Object> values = new LinkedHashMap<>();
    private final Map<String, Attributes> children = new HashMap<>();

    public Attributes set(String path, Object value) {
        int dot = path.indexOf('.');
        if (dot < 0) {
            values.put(path, value);
        } else {
            Attributes child = children.computeIfAbsent(path.substring(0, dot), unused -> new Attributes());
            values.put(path.substring(0, dot), child.set(path.substring(dot + 1), value).values);
        }
        return this;
    }

    /** Gives a trace's marks and lines one colour. */
    public Attributes colour(String colour) {
        return set("marker.color", colour).set("line.color", colour);
    }

    public Map<String, Object> values() {
        return values;
    }
}
