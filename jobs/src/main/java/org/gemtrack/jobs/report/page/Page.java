package org.gemtrack.jobs.report.page;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.gemtrack.jobs.config.Resources;
import org.gemtrack.jobs.output.Json;

/** One HTML file that works offline. Whatever it is given stays text. */
public final class Page {
    private final String title;
    private final StringBuilder body = new StringBuilder(), contents = new StringBuilder();
    private int headings;
    private final List<Object> plots = new ArrayList<>();

    public Page(String title) {
        this.title = title;
    }

    public Page paragraph(String text) {
        body.append(element("p", text));
        return this;
    }

    public Page heading(String text) {
        String id = "section-" + headings++;
        contents.append("<a href=#" + id + ">" + escape(text) + "</a>\n");
        body.append("<h2 id=" + id + ">" + escape(text) + "</h2>\n");
        return this;
    }

    /** Adds a few values in large type, by their names. */
    public Page figures(Map<String, String> figures) {
        body.append("<div class=figures>");
        figures.forEach((name, value) -> body.append("<div>" + element("b", value) + escape(name) + "</div>"));
        body.append("</div>\n");
        return this;
    }

    public Page attention(List<String> items) {
        body.append("<ul class=attention>");
        items.forEach(item -> body.append(element("li", item)));
        body.append("</ul>\n");
        return this;
    }

    /** Adds a table, whose first row is its header. */
    public Page table(List<List<String>> rows) {
        body.append("<table>");
        for (int row = 0; row < rows.size(); row++) {
            body.append("<tr>");
            for (String cell : rows.get(row)) {
                body.append(element(row == 0 ? "th" : "td", cell));
            }
        }
        body.append("</table>\n");
        return this;
    }

    /** Adds those of some plots that have data, under a heading and a remark; nothing, if none has. */
    public Page section(String heading, String remark, List<Plot> all) {
        List<Plot> drawn = all.stream().filter(plot -> !plot.isEmpty()).toList();
        if (!drawn.isEmpty()) {
            heading(heading).paragraph(remark);
            drawn.forEach(plot -> plot(plot, false));
        }
        return this;
    }

    public Page plot(Plot plot, boolean wide) {
        figure(plot.id, plot.title, wide);
        plots.add(plot.figure());
        return this;
    }

    /** Adds maps of pads. A page has one such set. */
    public Page padMaps(PadMaps maps) {
        var packed = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(packed)) {
            out.write(Json.write(maps.data(), false).getBytes(StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        body.append("<p><label>Show<select id=pad-layer></select></label>")
                .append(maps.hasSpectra() ? "<label>The spectrum of<select id=pad-channel></select></label>" : "")
                .append(escape(maps.remark()) + "</p>\n");
        maps.views.forEach(view -> figure(view.id(), view.title(), false));
        if (maps.hasSpectra()) {
            figure("spectra", "Spectrum and fit", false);
        }
        body.append("<script type=\"application/gzip\" id=\"pads\">"
                        + Base64.getEncoder().encodeToString(packed.toByteArray()) + "</script>\n")
                .append("<script>" + Resources.text(Page.class, "pads.js") + "</script>\n");
        return this;
    }

    private void figure(String id, String title, boolean wide) {
        body.append((wide ? "<figure class=wide>" : "<figure>") + element("figcaption", title) + "<div class=plot id=\""
                + escape(id) + "\"></div></figure>");
    }

    public String html() {
        return Resources.text(Page.class, "page.html")
                .formatted(
                        escape(title),
                        Resources.text(Page.class, "page.css"),
                        (headings > 2 ? "<nav>" + contents + "</nav>\n" : "") + body,
                        Json.write(plots, false).replace("<", "\\u003c"),
                        Base64.getEncoder().encodeToString(Resources.bytes(Page.class, "plotly.js.gz")),
                        Resources.text(Page.class, "page.js"));
    }

    private static String element(String tag, String text) {
        return "<" + tag + ">" + escape(text) + "</" + tag + ">\n";
    }

    private static String escape(String text) {
        return Plot.text(text).replace("\"", "&quot;");
    }
}
