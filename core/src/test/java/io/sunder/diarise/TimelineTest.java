package io.sunder.diarise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sunder.diarise.Timeline.Span;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TimelineTest {
    private static List<Span> spans(Random random) {
        return Stream.generate(() -> random.nextInt(40))
                .limit(random.nextInt(8))
                .map(start -> new Span(start, start + random.nextInt(6)))
                .toList();
    }

    private static boolean holds(List<Span> spans, double time) {
        return spans.stream().anyMatch(span -> span.start() < time && time < span.end());
    }

    @Test
    void setOperationsAgreeWithAskingAtEachMoment() {
        Random random = new Random(1);
        for (int trial = 0; trial < 300; trial++) {
            List<Span> first = spans(random), second = spans(random);
            Timeline a = Timeline.covering(first.stream()), b = Timeline.covering(second.stream());
            int both = 0;
            for (double time = -0.5; time < 50; time++) {
                boolean inFirst = holds(first, time), inSecond = holds(second, time);
                assertThat(Timeline.union(List.of(a, b)).contains(time)).isEqualTo(inFirst || inSecond);
                assertThat(a.without(b).contains(time)).isEqualTo(inFirst && !inSecond);
                assertThat(a.within(10, 30).contains(time)).isEqualTo(inFirst && time > 10 && time < 30);
                assertThat(a.later(3).contains(time + 3)).isEqualTo(inFirst);
                both += inFirst && inSecond ? 1 : 0;
            }
            assertThat(a.secondsIn(b)).isCloseTo(both, within(1e-9));
        }
    }
}
