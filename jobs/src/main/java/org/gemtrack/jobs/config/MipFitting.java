package org.gemtrack.jobs.config;

import java.io.Serializable;

/**
 * The settings by which spectra are fitted.
 *
 * @param chips the chips in a layer; zero if not known
 * @param channels the channels in a chip; zero if not known
 */
public record MipFitting(int channelEntries, int chipEntries, int layerEntries, int chips, int channels, String name)
        implements Serializable {
    static MipFitting of(Values values) {
        return new MipFitting(
                values.whole("mip.min-entries.channel", 1),
                values.whole("mip.min-entries.chip", 1),
                values.whole("mip.min-entries.layer", 1),
                values.isAuto("mip.chips") ? 0 : values.whole("mip.chips", 1),
                values.isAuto("mip.channels") ? 0 : values.whole("mip.channels", 1),
                values.text("mip.name").replaceAll("\\s+", " "));
    }
}
