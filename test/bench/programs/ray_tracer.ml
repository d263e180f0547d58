(* Traces a grid of shiny spheres, with shadows and reflections, and sums the grey levels of the picture. *)
type vector = { x : float; y : float; z : float }
type ray = { origin : vector; direction : vector }
type sphere = { centre : vector; radius : float; shine : float }
type hit = Miss | Hit of float * sphere

let add a b = { x = a.x +. b.x; y = a.y +. b.y; z = a.z +. b.z }
let subtract a b = { x = a.x -. b.x; y = a.y -. b.y; z = a.z -. b.z }
let scale k a = { x = k *. a.x; y = k *. a.y; z = k *. a.z }
let dot a b = a.x *. b.x +. a.y *. b.y +. a.z *. b.z
let normalise a = scale (1.0 /. sqrt (dot a a)) a

let far = 1e30
let light = { x = -0.48; y = 0.64; z = -0.6 }

let distance_to sphere ray =
  let offset = subtract sphere.centre ray.origin in
  let along = dot offset ray.direction in
  let gap = along *. along -. dot offset offset +. sphere.radius *. sphere.radius in
  if gap < 0.0 then far
  else
    let distance = along -. sqrt gap in
    if distance > 1e-6 then distance else far

let nearest_hit scene ray =
  let nearest = ref far and hit = ref Miss in
  for i = 0 to Array.length scene - 1 do
    let distance = distance_to scene.(i) ray in
    if distance < !nearest then begin
      nearest := distance;
      hit := Hit (distance, scene.(i))
    end
  done;
  !hit

let lighting scene point normal =
  let facing = dot normal light in
  if facing <= 0.0 then 0.0
  else match nearest_hit scene { origin = point; direction = light } with Miss -> facing | Hit _ -> 0.0

let rec trace scene ray bounces =
  match nearest_hit scene ray with
  | Miss -> 0.1
  | Hit (distance, sphere) ->
    let point = add ray.origin (scale distance ray.direction) in
    let normal = normalise (subtract point sphere.centre) in
    let direct = lighting scene point normal in
    if bounces = 0 then direct
    else
      let mirrored = subtract ray.direction (scale (2.0 *. dot ray.direction normal) normal) in
      let reflected = trace scene { origin = point; direction = mirrored } (bounces - 1) in
      (1.0 -. sphere.shine) *. direct +. sphere.shine *. reflected

let grid_sphere i =
  { centre = { x = float (i mod 4) -. 1.5; y = float (i / 4) -. 1.5; z = 4.0 +. 0.5 *. float (i mod 3) };
    radius = 0.45; shine = 0.1 *. float (i mod 7) }

let render scene size =
  let total = ref 0 in
  for row = 0 to size - 1 do
    for column = 0 to size - 1 do
      let aim = { x = float column /. float size -. 0.5; y = 0.5 -. float row /. float size; z = 1.0 } in
      let ray = { origin = { x = 0.0; y = 0.0; z = 0.0 }; direction = normalise aim } in
      total := !total + truncate (255.0 *. trace scene ray 4)
    done
  done;
  !total

let () = Printf.printf "%d\n" (render (Array.init 16 grid_sphere) (read_int ()))
