package io.sunder.cli;

import static io.sunder.cli.Call.sunder;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoCommandTest {
    @Test
    void separatesItsVoicesAndSaysWhereToListen(@TempDir Path out) {
        Call call = sunder("demo", "-o", out);
        String[] mean = call.out()
                .lines()
                .filter(line -> line.startsWith("mean"))
                .findFirst()
                .orElseThrow()
                .split(" +", -1);
        assertThat(Double.parseDouble(mean[1])).isLessThan(-3);
        assertThat(Double.parseDouble(mean[2])).isGreaterThan(8);
        assertThat(call.err()).contains("synthetic").doesNotContain("Warning");
        for (String file : new String[] {"mixture.wav", "ferry.wav", "report.html"}) {
            assertThat(out.resolve(file)).isNotEmptyFile();
            assertThat(call.out()).contains(out.resolve(file).toString());
        }
        assertThat(sunder("demo", "-o", out).err()).contains("--force");
    }
}
