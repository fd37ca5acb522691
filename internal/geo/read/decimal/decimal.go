// Package decimal reads the plain numbers that make up most of a file, in a fraction of strconv's time.
package decimal

// maxDigits keeps the digits, and the power of ten, exact in a float64: their quotient is then rounded correctly.
const maxDigits = 15

var powers = [maxDigits + 1]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// Prefix returns the number, such as -12.5, that text starts with, and its length. The length is 0 if
// there is none, or if it has too many digits. What follows, an exponent perhaps, is for the caller to judge.
func Prefix[Text string | []byte](text Text) (number float64, length int) {
	sign, point, digits, whole := 1.0, -1, 0, int64(0)
	if len(text) > 0 && text[0] == '-' {
		sign, length = -1, 1
	}
	for ; length < len(text); length++ {
		if digit := text[length] - '0'; digit <= 9 {
			whole = 10*whole + int64(digit)
			digits++
		} else if text[length] == '.' && point < 0 {
			point = digits
		} else {
			break
		}
	}
	switch {
	case digits == 0 || digits > maxDigits:
		return 0, 0
	case point < 0:
		return sign * float64(whole), length
	}
	return sign * float64(whole) / powers[digits-point], length
}
