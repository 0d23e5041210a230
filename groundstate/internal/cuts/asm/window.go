package main

import (
	"github.com/mmcloughlin/avo/attr"
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	stripe   = 128
	hopBytes = 8
)

func shorten() {
	TEXT("shortenAVX2", attr.NOSPLIT, "func(line, all *byte, width int, hops *byte, count int)")
	line, all, width, hops, count := param("line"), param("all"), param("width"), param("hops"), param("count")
	left, at, end := GP64(), GP64(), GP64()
	MOVQ(width, left)
	LEAQ(Mem{Base: hops, Index: count, Scale: hopBytes}, end)

	Label("stripe")
	var least [stripe / registerBytes]reg.VecVirtual
	for i := range least {
		least[i] = fetch(Mem{Base: line, Disp: i * registerBytes})
	}
	MOVQ(hops, at)
	Label("hop")
	to, length := GP64(), YMM()
	MOVL(Mem{Base: at}, to.As32())
	IMULQ(width, to)
	VPBROADCASTB(Mem{Base: at, Disp: 4}, length)
	for i := range least {
		VPMINUB(apply(VPADDUSB, Mem{Base: all, Index: to, Scale: 1, Disp: i * registerBytes}, length), least[i], least[i])
	}
	ADDQ(U8(hopBytes), at)
	CMPQ(at, end)
	JB(LabelRef("hop"))
	for i := range least {
		VMOVDQU(least[i], Mem{Base: line, Disp: i * registerBytes})
	}
	ADDQ(U32(stripe), line)
	ADDQ(U32(stripe), all)
	SUBQ(U32(stripe), left)
	JNZ(LabelRef("stripe"))
	VZEROUPPER()
	RET()
}

func leastSum() {
	const words = registerBytes / 2
	TEXT("leastSumAVX2", attr.NOSPLIT, "func(sums *uint16, plus, minus *byte, width int, floor uint16) uint32")
	sums, plus, minus, width := param("sums"), param("plus"), param("minus"), param("width")
	floor, least, at := YMM(), constant(-1), GP64()
	VMOVD(Load(Param("floor"), GP32()), floor.AsX())
	VPBROADCASTW(floor.AsX(), floor)
	raised := func(line reg.Register, offset int) reg.VecVirtual {
		v := YMM()
		VPMOVZXBW(Mem{Base: line, Index: at, Scale: 1, Disp: offset}, v)
		VPMAXUW(floor, v, v)
		return v
	}

	XORL(at.As32(), at.As32())
	Label("add")
	var sum [4]reg.VecVirtual
	for i := range sum {
		place := Mem{Base: sums, Index: at, Scale: 2, Disp: i * registerBytes}
		sum[i] = apply(VPADDW, place, apply(VPSUBW, raised(minus, i*words), raised(plus, i*words)))
		VMOVDQU(sum[i], place)
	}
	VPMINUW(apply(VPMINUW, apply(VPMINUW, sum[0], sum[1]), apply(VPMINUW, sum[2], sum[3])), least, least)
	ADDQ(U8(len(sum)*words), at)
	CMPQ(at, width)
	JB(LabelRef("add"))

	high, result, mask := XMM(), GP32(), GP32()
	VEXTRACTI128(U8(1), least, high)
	VPMINUW(high, least.AsX(), high)
	VPHMINPOSUW(high, high)
	VPBROADCASTW(high, least)
	VMOVD(high, result)
	SHLL(U8(16), result)

	MOVQ(I32(-words), at)
	Label("find")
	ADDQ(U8(words), at)
	equal := apply(VPCMPEQW, Mem{Base: sums, Index: at, Scale: 2}, least)
	VPMOVMSKB(equal, mask)
	TESTL(mask, mask)
	JZ(LabelRef("find"))
	BSFL(mask, mask)
	SHRL(U8(1), mask)
	ADDL(mask, result)
	ADDL(at.As32(), result)
	Store(result, ReturnIndex(0))
	VZEROUPPER()
	RET()
}
