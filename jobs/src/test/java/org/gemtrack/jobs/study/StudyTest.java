package org.gemtrack.jobs.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.cli.Duck.number;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Gemtrack.output;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyTest {
    @Test
    void theStudiesShowWhatThePaperDoes(@TempDir Path dir) {
        Path out = output(dir, "study --fraction 0.02");
        assertThat(out.resolve("study.html")).content().contains("ufit-time");
        assertThat(rows("select LRMM < 50, paper > 50, robust from '%s' where #1 = 90", out.resolve("isotropy.csv")))
                .containsExactly("true|true|100");
        assertThat(rows("select paper < 50, robust > 50 from '%s' where #1 = 50", out.resolve("noise.csv")))
                .containsExactly("true|true");
        assertThat(number("select paper from '%s' where #1 = 1", out.resolve("ufit-calls.csv")))
                .isEqualTo(2);
    }
}
