package org.gemtrack.jobs.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.cli.Duck.number;
import static org.gemtrack.jobs.cli.Gemtrack.output;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyTest {
    @Test
    void theStudiesShowWhatThePaperDoes(@TempDir Path dir) {
        Path out = output(dir, "study --fraction 0.02");
        assertThat(out.resolve("study.html")).content().contains("ufit-time");
        Path isotropy = out.resolve("isotropy.csv"), noise = out.resolve("noise.csv");
        assertThat(number("select LRMM from '%s' where #1 = 90", isotropy)).isLessThan(50);
        assertThat(number("select paper from '%s' where #1 = 90", isotropy)).isGreaterThan(50);
        assertThat(number("select robust from '%s' where #1 = 90", isotropy)).isEqualTo(100);
        assertThat(number("select paper from '%s' where #1 = 50", noise)).isLessThan(50);
        assertThat(number("select robust from '%s' where #1 = 50", noise)).isGreaterThan(50);
        assertThat(number("select paper from '%s' where #1 = 1", out.resolve("ufit-calls.csv")))
                .isEqualTo(2);
    }
}
