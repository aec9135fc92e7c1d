package io.sunder.cli;

import static io.sunder.cli.Call.sunder;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MainTest {
    @Test
    void everyCommandIsInTheOverviewAndHasAnExample() {
        String overview = sunder("--help").out();
        for (String name : Commands.NAMES) {
            assertThat(overview).contains("\n  " + name + " ");
            Call help = sunder(name, "--help");
            assertThat(help.exit()).isZero();
            assertThat(help.out()).containsSubsequence("Example:", "sunder " + name);
            assertThat(sunder("help", name)).isEqualTo(help);
        }
    }

    @Test
    void wrongCallsExitWithTwoAndPrintNoResult() {
        for (Call call : new Call[] {sunder(), sunder("split"), sunder("methods", "--loud")}) {
            assertThat(call.exit()).isEqualTo(2);
            assertThat(call.out()).isEmpty();
            assertThat(call.err()).contains("methods").doesNotContain("Exception");
        }
    }

    @Test
    void theRehearsalStillMakesValidCalls(@TempDir Path scratch) throws IOException {
        assertThat(ClassArchiveRun.perform(scratch)).isEmpty();
    }

    @Test
    void messagesCannotSteerTheTerminal() {
        assertThat(sunder("\033[2J").err()).contains("'?[2J'");
    }

    @Test
    void theBarGivesTheTimeLeftAndMakesWayForMessages() {
        StringWriter err = new StringWriter();
        AtomicLong nanos = new AtomicLong();
        Console console = new Console(new PrintWriter(new StringWriter()), new PrintWriter(err), true, nanos::get);
        console.progress(0);
        nanos.set(25_000_000_000L);
        console.progress(0.25);
        console.warn("Too loud.");
        assertThat(err.toString()).containsPattern("25%  1 min 15 s left\r +\rWarning: Too loud.");
    }
}
