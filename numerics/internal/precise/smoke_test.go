package precise
import ("testing";"fmt";"context";"math/big";"time";"syscall"
"github.com/grh/grh/numerics/internal/dirichlet")
func cpu() time.Duration { var r syscall.Rusage; syscall.Getrusage(0,&r); return time.Duration(r.Utime.Nano()+r.Stime.Nano())}
func TestSmoke(t *testing.T){ ctx:=context.Background()
 for _,c:=range []struct{q,n uint64;t string}{{1,1,"0"},{1,1,"100"},{5,2,"-7.5"},{5,4,"3000"},{101,2,"10.1"},{101,2,"1000"},{971,870,"0"},{1,1,"1000000.5"},{399989,2,"293.75"},{400000,3,"0.125"},{1,1,"1e9"}}{
  chi,_:=dirichlet.NewCharacter(c.q,c.n); f:=New(chi,0); x,_:=new(big.Rat).SetString(c.t); h,_:=x.Float64()
  for _,bits:=range []uint{53,128,400}{ if bits==400&&float64(c.q)*(h+50)>2e6{continue}
  f.rotation(ctx,x,bits+8)
  p:=planSmoothed(c.q,h,bits); s:=cpu(); l,z,err:=f.smoothedValue(ctx,x,p); e:=cpu()-s
  lo,hi,ok:=z.Bounds(); if !ok {fmt.Println(c,"unknown");continue}; w,_:=hi.Sub(hi,lo).Float64()
  fmt.Printf("%v %d smooth %v est %.0fus terms %d L=%.12f w=%.1e ok=%v %v\n",c,bits,e,p.micros,p.terms,l.Ball().Mid(),w,z.Within(int(bits)-4),err)
  if m:=planMaclaurin(c.q,h,bits); m.micros<2e5 { s=cpu(); l2,z2,err:=f.maclaurinValue(ctx,x,m); fmt.Println("    em",cpu()-s,m,l2.Overlaps(l),z2.Within(int(bits)-4),err)}
  if m:=planDouble(c.q,h); bits==53&&m.micros<1e5 { s=cpu(); z2,err:=f.doubleZ(ctx,x,m); fmt.Println("    dbl",cpu()-s,m,z2,z2.Overlaps(z.Ball()),err)}
 }}
}
func TestDbg(t *testing.T){ctx:=context.Background(); chi,_:=dirichlet.NewCharacter(101,2); f:=New(chi,0); x:=big.NewRat(101,10)
 l,_:=f.maclaurin(ctx,x,planMaclaurin(101,10.1,400)); r,_:=f.rotation(ctx,x,400)
 fmt.Println(l.Re.Sub(l.Re.Centre()).Exponent(), r.Re.Sub(r.Re.Centre()).Exponent())}
func BenchmarkS(b *testing.B){ctx:=context.Background(); chi,_:=dirichlet.NewCharacter(399989,2); f:=New(chi,0); x:=big.NewRat(1175,4)
 for b.Loop(){f.Z(ctx,x)}}
