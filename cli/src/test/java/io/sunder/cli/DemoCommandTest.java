package io.sunder.cli;

import static io.sunder.cli.Call.sunder;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoCommandTest {
    @Test
    void separatesItsVoicesAndSaysWhereToListen(@TempDir Path out) {
        Call call = sunder("demo", "-o", out);
        List<String[]> means = call.out()
                .lines()
                .filter(line -> line.startsWith("mean"))
                .map(line -> line.split(" +", -1))
                .toList();
        assertThat(means).as(call.err()).hasSize(2).allMatch(mean -> Double.parseDouble(mean[1]) < -3);
        assertThat(Double.parseDouble(means.get(0)[2])).as(call.out()).isGreaterThan(15);
        assertThat(Double.parseDouble(means.get(1)[2])).as(call.out()).isGreaterThan(8);
        assertThat(out.resolve("conversation/turns.txt")).content().contains("source-4");
        assertThat(call.err()).contains("synthetic").doesNotContain("Warning");
        for (String file : new String[] {"mixture.wav", "ferry.wav", "report.html", "conversation/source-4.wav"}) {
            assertThat(out.resolve(file)).isNotEmptyFile();
            assertThat(call.out()).contains(out.resolve(file).toString());
        }
        assertThat(sunder("demo", "-o", out).err()).contains("--force");
    }
}
