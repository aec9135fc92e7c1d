package io.sunder.method;

import static org.assertj.core.api.Assertions.assertThat;

import io.sunder.separate.Separators;
import io.sunder.testing.Scene;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EveryMethodTest {
    private static final Scene SCENE = Scene.of(2, 3, 2, 800, 1);

    @ParameterizedTest
    @CsvSource({"auto,8", "w-lasso,7"})
    void reachesItsQualityBound(String method, double decibels) {
        assertThat(SCENE.snr(Separators.named(method).separate(SCENE.mixture(), SCENE.filters())))
                .isGreaterThan(decibels);
    }
}
