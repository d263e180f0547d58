(* A star and seven planets under gravity: floating-point arithmetic on records with mutable fields. *)
type body = {
  mutable x : float; mutable y : float; mutable z : float;
  mutable vx : float; mutable vy : float; mutable vz : float;
  mass : float;
}

let star = { x = 0.0; y = 0.0; z = 0.0; vx = 0.0; vy = 0.0; vz = 0.0; mass = 1.0 }

let planet radius =
  let speed = 1.0 /. sqrt radius in
  { x = radius *. cos radius; y = radius *. sin radius; z = 0.01 *. radius;
    vx = -.speed *. sin radius; vy = speed *. cos radius; vz = 0.0; mass = 0.00001 *. radius }

let advance bodies dt =
  for i = 0 to Array.length bodies - 1 do
    let a = bodies.(i) in
    for j = i + 1 to Array.length bodies - 1 do
      let b = bodies.(j) in
      let dx = a.x -. b.x and dy = a.y -. b.y and dz = a.z -. b.z in
      let squared = dx *. dx +. dy *. dy +. dz *. dz in
      let pull = dt /. (squared *. sqrt squared) in
      a.vx <- a.vx -. dx *. b.mass *. pull;
      a.vy <- a.vy -. dy *. b.mass *. pull;
      a.vz <- a.vz -. dz *. b.mass *. pull;
      b.vx <- b.vx +. dx *. a.mass *. pull;
      b.vy <- b.vy +. dy *. a.mass *. pull;
      b.vz <- b.vz +. dz *. a.mass *. pull
    done;
    a.x <- a.x +. dt *. a.vx;
    a.y <- a.y +. dt *. a.vy;
    a.z <- a.z +. dt *. a.vz
  done

let kinetic_energy bodies =
  let add energy body =
    energy +. 0.5 *. body.mass *. (body.vx *. body.vx +. body.vy *. body.vy +. body.vz *. body.vz) in
  Array.fold_left add 0.0 bodies

let () =
  let bodies = Array.init 8 (fun i -> if i = 0 then star else planet (float_of_int i)) in
  for _ = 1 to read_int () do advance bodies 0.001 done;
  Printf.printf "%.12f\n" (kinetic_energy bodies)
