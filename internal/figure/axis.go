package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// huge bounds what is drawn, so that ranges and their margins cannot overflow.
const huge = 1e100

func drawable(v float64) bool { return math.Abs(v) < huge }

// axis is one direction of a panel. Its range is in coordinates, which on a
// logarithmic axis are the values' logarithms.
type axis struct {
	label     string
	log       bool
	whole     bool // ticks only at whole numbers
	low, high float64
}

func (a axis) coordinate(value float64) float64 {
	if a.log {
		return math.Log10(value)
	}
	return value
}

func (a axis) value(coordinate float64) float64 {
	if a.log {
		return math.Pow(10, coordinate)
	}
	return coordinate
}

// fraction is how far along the axis a coordinate lies.
func (a axis) fraction(coordinate float64) float64 { return (coordinate - a.low) / (a.high - a.low) }

// spanning sets the range, with a margin on both sides, and gives a width to one that has none.
func (a axis) spanning(low, high, margin float64) axis {
	if low > high {
		low, high = 0, 1
	}
	size := max(math.Abs(low), math.Abs(high))
	pad := margin * (high - low)
	switch {
	case size < 1/huge || a.log && high-low < 1e-3:
		pad = 1
	case high-low < 1e-11*size:
		pad = 0.01 * size
	}
	a.low, a.high = low-pad, high+pad
	return a
}

// ticks chooses marks whose labels fit along an axis of this length. An upright
// axis stacks its labels, so they need less room.
func (a axis) ticks(length vg.Length, upright bool) []plot.Tick {
	for room := 21.0; ; room *= 1.2 {
		most := float64(length) / room
		if most < 1 {
			return linearTicks(a.low, a.high, 1, a.whole)
		}
		ticks := a.readableTicks(most)
		widest := 0
		for _, tick := range ticks {
			widest = max(widest, len(parseMarkup(tick.Label)))
		}
		if upright || float64(widest+2)*tickSize/2 <= room {
			return ticks
		}
	}
}

// readableTicks has about so many labels, but at least the two from which a scale can be read.
func (a axis) readableTicks(most float64) (ticks []plot.Tick) {
	for range 10 {
		ticks = linearTicks(a.low, a.high, most, a.whole)
		if a.log {
			ticks = logTicks(a.low, a.high, most)
		}
		if len(slices.DeleteFunc(slices.Clone(ticks), plot.Tick.IsMinor)) >= 2 {
			break
		}
		most *= 1.3
	}
	return ticks
}

// roundStep is the least of 1, 2, 5, 10 … times a power of ten that reaches least.
func roundStep(least float64) (step float64, minorSteps int) {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	switch {
	case least <= power:
		return power, 5
	case least <= 2*power:
		return 2 * power, 4
	case least <= 5*power:
		return 5 * power, 5
	}
	return 10 * power, 5
}

func linearTicks(low, high, most float64, whole bool) []plot.Tick {
	step, minorSteps := roundStep((high - low) / most)
	if whole && step < 5 {
		step = max(1, step)
		minorSteps = int(step)
	}
	minor := step / float64(minorSteps)
	var ticks []plot.Tick
	for i := int64(math.Ceil(low/minor - 1e-9)); i <= int64(math.Floor(high/minor+1e-9)); i++ {
		tick := plot.Tick{Value: min(high, max(low, float64(i)*minor))}
		if i%int64(minorSteps) == 0 {
			tick.Label = number(float64(i)*minor, step, max(-low, high))
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

func logTicks(low, high, most float64) []plot.Tick {
	if high-low < 1 {
		ticks := linearTicks(math.Pow(10, low), math.Pow(10, high), most, false)
		for i := range ticks {
			ticks[i].Value = math.Log10(ticks[i].Value)
		}
		return ticks
	}
	stride, _ := roundStep(max(1, (high-low)/most))
	roomy, plain := 3*(high-low) <= most, low > -4 && high < 5
	var ticks []plot.Tick
	for decade := math.Floor(low); decade <= high; decade++ {
		for digit := 1.0; digit == 1 || digit < 10 && stride == 1; digit++ {
			tick := plot.Tick{Value: decade + math.Log10(digit)}
			switch power := math.Pow(10, decade); {
			case tick.Value < low || tick.Value > high:
				continue
			case roomy && plain && (digit == 1 || digit == 2 || digit == 5):
				tick.Label = number(digit*power, power, 1)
			case roomy && (digit == 2 || digit == 5):
				tick.Label = fmt.Sprint(digit, "×", powerOfTen(int(decade)))
			case digit == 1 && math.Mod(decade, stride) == 0:
				tick.Label = powerOfTen(int(decade))
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

func powerOfTen(exponent int) string { return withMinus(fmt.Sprintf("$10^{%d}$", exponent)) }

// number writes a value down to the leading digit of step, in the notation that suits values up to size.
func number(value, step, size float64) string {
	exponent := func(v float64) int { return int(math.Floor(math.Log10(v) + 1e-9)) }
	if size >= 1e-3 && size < 1e6 {
		return withMinus(strconv.FormatFloat(value, 'f', max(0, -exponent(step)), 64))
	}
	if value == 0 {
		return "0"
	}
	power := exponent(size)
	mantissa := strconv.FormatFloat(value/math.Pow10(power), 'f', max(0, power-exponent(step)), 64)
	return withMinus(mantissa) + "×" + powerOfTen(power)
}

func withMinus(s string) string { return strings.ReplaceAll(s, "-", "−") }
